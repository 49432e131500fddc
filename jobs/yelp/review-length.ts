import { job } from "../../lib/index.ts";
import { onReviews } from "./_inputs.ts";

export default job({
  about: "The number of reviews and their mean length in characters",
  ...onReviews,
  steps: [{ map: "mappers/yelp/review-length.ts", reduce: "reducers/counts/means.ts", reducers: 1 }],
  output: { columns: { reviews: "number", mean_characters: "number" }, sortFields: 1, whenEmpty: [[0, ""]] },
});
