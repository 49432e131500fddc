#!/usr/bin/env -S npx tsx
import { means } from "../../jobs/counts/_channels.ts";
import { reviewLengths } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads reviews. Emits the sum and count of their lengths in code points, under the name `all`.");

const meansOf = emitter(means(1));

await mapRows(reviewLengths.pick("text"), ({ text: length }) => meansOf("all")[0].add(length));
