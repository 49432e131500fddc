#!/usr/bin/env -S npx tsx
import { means } from "../../jobs/counts/_channels.ts";
import { param, print, reduce, script } from "../../lib/index.ts";

const { values } = script(
  "Reads sums and counts by name. Prints the name, its number of rows, and each mean to 6 places. Holds one total.",
  { values: param.integer({ about: "how many means each line has", default: 1, min: 1 }) },
);

await reduce(means(values), ([name], each) =>
  print(name, each[0].count, ...each.map(({ value }) => value?.toFixed(6))),
);
