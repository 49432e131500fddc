#!/usr/bin/env -S npx tsx
import { cellBoxes, cutIntoCells } from "../../jobs/spatial/_cells.ts";
import { sampled } from "../../jobs/spatial/_sample.ts";
import { emitter, reduce, script } from "../../lib/index.ts";

script("Reads samples of points. Prints cells that each hold about as many: number and box. Holds one sample.");

const emit = emitter(cellBoxes);

await reduce(sampled, (_, { sample }) => {
  for (const [cell, box] of cutIntoCells(sample)) emit([cell], box);
});
