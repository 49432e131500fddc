#!/usr/bin/env -S npx tsx
import Flatbush from "flatbush";
import { numbersFirst } from "../../jobs/relational/_values.ts";
import { cellShapes, touching } from "../../jobs/shapes/_channels.ts";
import { cellsFile, readCells } from "../../jobs/spatial/_cells.ts";
import { Polygon } from "../../lib/geometry/polygon.ts";
import { compareText, print, reduce, script } from "../../lib/index.ts";

const flags = script(
  "Reads shapes by cell. Prints two sort fields, then the ids of each overlapping pair. Holds one cell's shapes.",
  { cells: cellsFile, touching },
);

const cells = await readCells(flags.cells);

await reduce(cellShapes, ([cell], values) => {
  const shapes: { id: string; key: string; polygon: Polygon }[] = [];
  for (const { id, corners } of values) shapes.push({ id, key: numbersFirst(id), polygon: new Polygon(corners) });

  const index = new Flatbush(shapes.length);
  for (const {
    polygon: { box },
  } of shapes)
    index.add(box.minX, box.minY, box.maxX, box.maxY);
  index.finish();

  for (const [place, a] of shapes.entries()) {
    const { minX, minY, maxX, maxY } = a.polygon.box;
    for (const other of index.search(minX, minY, maxX, maxY, (found) => found > place)) {
      const b = shapes[other];
      // Two shapes may meet in many cells. The one that reports them holds the lower left corner of where their boxes meet.
      const isOurs = cells.cellOf(Math.max(minX, b.polygon.box.minX), Math.max(minY, b.polygon.box.minY)) === cell;
      if (!isOurs || !a.polygon.overlaps(b.polygon, flags.touching)) continue;
      const [first, second] = (compareText(a.key, b.key) || compareText(a.id, b.id)) <= 0 ? [a, b] : [b, a];
      print(first.key, second.key, first.id, second.id);
    }
  }
});
