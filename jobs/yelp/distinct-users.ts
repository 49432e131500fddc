import { job } from "../../lib/index.ts";
import { totalStep } from "../counts/_steps.ts";
import { onReviews } from "./_inputs.ts";

export default job({
  about: "The exact number of users who wrote a review",
  ...onReviews,
  steps: [
    {
      name: "users",
      map: { script: "mappers/yelp/count-reviews.ts", flags: { by: "user_id" } },
      reduce: "reducers/counts/distinct.ts",
    },
    totalStep(),
  ],
  output: { columns: { users: "number" }, whenEmpty: [[0]] },
});
