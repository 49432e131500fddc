#!/usr/bin/env -S npx tsx
import { span } from "../../jobs/yelp/_channels.ts";
import { reviews } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads reviews. Emits the Unix seconds of the first and of the last.");

const whole = emitter(span);

await mapRows(reviews.pick("date"), ({ date }) => {
  whole().first.add(date);
  whole().last.add(date);
});
