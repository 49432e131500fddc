#!/usr/bin/env -S npx tsx
import { cellsFile, readCells } from "../../jobs/spatial/_cells.ts";
import { around, count, distance, metric, pointColumn } from "../../jobs/spatial/_flags.ts";
import { QueryRouter } from "../../jobs/spatial/_query-router.ts";
import { mapPoints } from "../../jobs/spatial/_tables.ts";
import { script } from "../../lib/index.ts";

const flags = script("Reads points. Emits each as a query to every cell within a distance of it, many to a line.", {
  cells: cellsFile,
  distance,
  metric,
  count,
  pointColumn,
});

const router = new QueryRouter(await readCells(flags.cells), flags.count);

await mapPoints(flags, (x, y) => router.route(around(x, y, flags.distance, flags.metric), [x, y]));
router.flush();
