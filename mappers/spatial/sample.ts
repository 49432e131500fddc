#!/usr/bin/env -S npx tsx
import { metric, pointColumn } from "../../jobs/spatial/_flags.ts";
import { sampled } from "../../jobs/spatial/_sample.ts";
import { mapPoints } from "../../jobs/spatial/_tables.ts";
import { emitter, script } from "../../lib/index.ts";

const flags = script("Reads points. Emits their box and a sample of them, on one line.", { metric, pointColumn });

const whole = emitter(sampled);

await mapPoints(flags, (x, y) => whole().sample.add(x, y));
