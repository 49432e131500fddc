import { job } from "../../lib/index.ts";
import { topParam } from "../counts/_channels.ts";
import { topSteps } from "../counts/_steps.ts";
import { onBusinesses } from "./_inputs.ts";

const top = topParam("categories", 10);

export default job({
  about: "The categories with the most businesses",
  ...onBusinesses,
  params: { top },
  steps: topSteps("mappers/yelp/categories.ts", top),
  output: { columns: { category: "text", businesses: "number" } },
  chart: { kind: "ranking", title: "The commonest categories", x: "businesses", y: "category" },
});
