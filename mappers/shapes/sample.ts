#!/usr/bin/env -S npx tsx
import { shapes } from "../../jobs/shapes/_table.ts";
import { sampled } from "../../jobs/spatial/_sample.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads shapes. Emits a sample of the lower left corners of their boxes, on one line.");

const whole = emitter(sampled);

await mapRows(shapes, ({ vertices: { box } }) => whole().sample.add(box.minX, box.minY));
