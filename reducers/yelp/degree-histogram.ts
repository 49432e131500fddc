#!/usr/bin/env -S npx tsx
import { allNodes, degreeHistogram, degrees } from "../../jobs/yelp/_channels.ts";
import { emitter, reduce, script } from "../../lib/index.ts";

const flags = script(
  "Reads degrees by user. Emits for each direction and degree the number of users. Holds a bounded table.",
  { allNodes },
);

const binOf = emitter(degreeHistogram);

await reduce(degrees, (_, user) => {
  if (user.in.value > 0 || flags.allNodes) binOf("in", user.in.value).nodes.add();
  if (user.out.value > 0 || flags.allNodes) binOf("out", user.out.value).nodes.add();
});
