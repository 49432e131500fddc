import { job } from "../../lib/index.ts";
import { topParam } from "../counts/_channels.ts";
import { topSteps } from "../counts/_steps.ts";
import { onReviews } from "./_inputs.ts";

const top = topParam("businesses", 10);

export default job({
  about: "The businesses with the most reviews",
  ...onReviews,
  params: { top },
  steps: topSteps({ script: "mappers/yelp/count-reviews.ts", flags: { by: "business_id" } }, top),
  output: { columns: { business_id: "text", reviews: "number" } },
  chart: { kind: "ranking", title: "The most reviewed businesses", x: "reviews", y: "business_id" },
});
