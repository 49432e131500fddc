#!/usr/bin/env -S npx tsx
import { memberships, OPERATIONS } from "../../jobs/relational/_sets.ts";
import { param, print, reduce, script } from "../../lib/index.ts";

const { operation } = script(
  "Reads each value's counts in two sets. Prints the sort key and value of those in the result. Holds one value.",
  { operation: param.choice({ about: "which values are kept", of: ["union", "intersection", "difference"] }) },
);

const keeps = OPERATIONS[operation];

await reduce(memberships, ([key, value], { left, right }) => {
  if (keeps(left.value > 0, right.value > 0)) print(key, value);
});
