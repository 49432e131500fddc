import { job } from "../../lib/index.ts";
import { timezone } from "./_clock.ts";
import { onReviews } from "./_inputs.ts";

export default job({
  about: "The times of the first review and the last",
  ...onReviews,
  params: { timezone },
  steps: [
    {
      map: "mappers/yelp/review-span.ts",
      reduce: { script: "reducers/yelp/review-span.ts", flags: { timezone } },
      reducers: 1,
    },
  ],
  output: { columns: { first_review: "text", last_review: "text" } },
});
