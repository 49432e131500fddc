#!/usr/bin/env -S npx tsx
import { CellBatches } from "../../jobs/spatial/_cell-lines.ts";
import { cellsFile, readCells } from "../../jobs/spatial/_cells.ts";
import { metric, pointColumn } from "../../jobs/spatial/_flags.ts";
import { mapPoints } from "../../jobs/spatial/_tables.ts";
import { script } from "../../lib/index.ts";

const flags = script(
  "Reads points. Emits them by cell, many to a line. A point is in just one cell, so each pair is found once.",
  { cells: cellsFile, metric, pointColumn },
);

const cells = await readCells(flags.cells);
const points = new CellBatches("points");

await mapPoints(flags, (x, y) => points.of(cells.cellOf(x, y)).push(x, y));
points.flush();
