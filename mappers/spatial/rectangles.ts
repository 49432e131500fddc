#!/usr/bin/env -S npx tsx
import { cellsFile, readCells } from "../../jobs/spatial/_cells.ts";
import { count } from "../../jobs/spatial/_flags.ts";
import { QueryRouter } from "../../jobs/spatial/_query-router.ts";
import { rectangles } from "../../jobs/spatial/_tables.ts";
import { Rectangle } from "../../lib/geometry/regions.ts";
import { mapRows, script } from "../../lib/index.ts";

const flags = script("Reads rectangles. Emits each as a query to every cell that it reaches, many to a line.", {
  cells: cellsFile,
  count,
});

const router = new QueryRouter(await readCells(flags.cells), flags.count);

await mapRows(rectangles, ({ x1, y1, x2, y2 }) => {
  const rectangle = new Rectangle(x1, y1, x2, y2);
  router.route(rectangle, [rectangle.minX, rectangle.minY, rectangle.maxX, rectangle.maxY]);
});
router.flush();
