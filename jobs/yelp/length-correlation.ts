import { job } from "../../lib/index.ts";
import { onReviews } from "./_inputs.ts";

export default job({
  about: "Over users, the correlation between their number of reviews and those reviews' mean length",
  ...onReviews,
  steps: [
    { name: "users", map: "mappers/yelp/user-lengths.ts", reduce: "reducers/yelp/length-moments.ts" },
    { name: "correlation", reduce: "reducers/yelp/length-correlation.ts", reducers: 1 },
  ],
  output: { columns: { users: "number", pearson: "number" }, whenEmpty: [[0, ""]] },
});
