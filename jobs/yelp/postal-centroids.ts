import { job } from "../../lib/index.ts";
import { onBusinesses } from "./_inputs.ts";

export default job({
  about: "The mean position of the businesses in each postal code",
  ...onBusinesses,
  steps: [
    { map: "mappers/yelp/postal-centroids.ts", reduce: { script: "reducers/counts/means.ts", flags: { values: 2 } } },
  ],
  output: { columns: { postal_code: "text", businesses: "number", latitude: "number", longitude: "number" } },
  chart: { kind: "map", title: "Centroids of postal codes", x: "longitude", y: "latitude" },
});
