import { job } from "../../lib/index.ts";
import { topParam } from "../counts/_channels.ts";
import { topSteps } from "../counts/_steps.ts";
import { onReviews } from "./_inputs.ts";

const top = topParam("users", 20);

export default job({
  about: "The users who wrote the most reviews",
  ...onReviews,
  params: { top },
  steps: topSteps({ script: "mappers/yelp/count-reviews.ts", flags: { by: "user_id" } }, top),
  output: { columns: { user_id: "text", reviews: "number" } },
  chart: { kind: "ranking", title: "The users with the most reviews", x: "reviews", y: "user_id" },
});
