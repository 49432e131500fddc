#!/usr/bin/env -S npx tsx
import { around, center, checkCenter, count, distance, metric, pointColumn } from "../../jobs/spatial/_flags.ts";
import { selector } from "../../jobs/spatial/_select.ts";
import { mapPoints } from "../../jobs/spatial/_tables.ts";
import { script } from "../../lib/index.ts";

const flags = script("Reads points. Prints those within a distance of a centre, or with --count their number.", {
  center,
  distance,
  metric,
  count,
  pointColumn,
});
checkCenter(flags);

await mapPoints(flags, selector(around(flags.center[0], flags.center[1], flags.distance, flags.metric), flags.count));
