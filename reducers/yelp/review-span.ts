#!/usr/bin/env -S npx tsx
import { span } from "../../jobs/yelp/_channels.ts";
import { timezone } from "../../jobs/yelp/_clock.ts";
import { print, reduce, script } from "../../lib/index.ts";

const { timezone: clock } = script(
  "Reads spans in Unix seconds. Prints the first and last time of all. Holds those two.",
  {
    timezone,
  },
);

await reduce(span, (_, { first, last }) => print(clock(first.value), clock(last.value)));
