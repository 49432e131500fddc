import { job } from "../../lib/index.ts";
import { onBusinesses } from "./_inputs.ts";

export default job({
  about: "Each city's number of businesses and their mean stars",
  ...onBusinesses,
  steps: [{ map: "mappers/yelp/city-ratings.ts", reduce: "reducers/counts/means.ts" }],
  output: { columns: { city: "text", businesses: "number", mean_stars: "number" } },
});
