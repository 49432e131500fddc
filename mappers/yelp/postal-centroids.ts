#!/usr/bin/env -S npx tsx
import { means } from "../../jobs/counts/_channels.ts";
import { businesses } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads businesses. Emits for each postal code the sums and counts of its latitudes and longitudes.");

const meansOf = emitter(means(2));

await mapRows(businesses.pick("postal_code", "latitude", "longitude"), (business) => {
  const [latitude, longitude] = meansOf(business.postal_code);
  latitude.add(business.latitude);
  longitude.add(business.longitude);
});
