import { job } from "../../lib/index.ts";
import { joinReducer } from "../join/_channel.ts";
import { timezone } from "./_clock.ts";
import { businessesInput, reviewsInput, SAMPLES } from "./_inputs.ts";
import { JOIN_COLUMNS, REVIEW_COLUMNS } from "./_tables.ts";

export default job({
  about: "Each review with the details of its business, as a table that every --reviews job reads",
  inputs: { reviews: reviewsInput, businesses: businessesInput },
  params: { timezone },
  sample: { reviews: SAMPLES.reviews, businesses: SAMPLES.businesses },
  steps: [
    {
      map: [
        { from: "reviews", map: { script: "mappers/yelp/join-reviews.ts", flags: { timezone } } },
        { from: "businesses", map: "mappers/yelp/join-businesses.ts" },
      ],
      reduce: joinReducer(Object.keys(JOIN_COLUMNS).length, "inner", "left", {
        split: Object.keys(REVIEW_COLUMNS).length,
      }),
    },
  ],
  output: { columns: JOIN_COLUMNS, sortFields: 1 },
});
