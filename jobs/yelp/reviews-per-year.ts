import { job } from "../../lib/index.ts";
import { timezone } from "./_clock.ts";
import { onReviews } from "./_inputs.ts";

export default job({
  about: "The number of reviews in each year",
  ...onReviews,
  params: { timezone },
  steps: [
    {
      map: { script: "mappers/yelp/count-reviews.ts", flags: { by: "year", timezone } },
      reduce: "reducers/counts/count.ts",
    },
  ],
  output: { columns: { year: "number", reviews: "number" } },
  chart: { kind: "bar", title: "Reviews per year", x: "year", y: "reviews" },
});
