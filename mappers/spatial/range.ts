#!/usr/bin/env -S npx tsx
import { count, pointColumn, rect } from "../../jobs/spatial/_flags.ts";
import { selector } from "../../jobs/spatial/_select.ts";
import { mapPoints } from "../../jobs/spatial/_tables.ts";
import { script } from "../../lib/index.ts";

const flags = script("Reads points. Prints those in a rectangle, or with --count their number.", {
  rect,
  count,
  pointColumn,
});

await mapPoints(flags, selector(flags.rect, flags.count));
