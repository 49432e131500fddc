#!/usr/bin/env -S npx tsx
import { means } from "../../jobs/counts/_channels.ts";
import { businesses } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads businesses. Emits for each city the sum and count of its stars.");

const meansOf = emitter(means(1));

await mapRows(businesses.pick("city", "stars"), ({ city, stars }) => meansOf(city)[0].add(stars));
