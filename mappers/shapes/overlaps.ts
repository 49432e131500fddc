#!/usr/bin/env -S npx tsx
import { cellShapes } from "../../jobs/shapes/_channels.ts";
import { shapes } from "../../jobs/shapes/_table.ts";
import { cellsFile, readCells } from "../../jobs/spatial/_cells.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

const flags = script(
  "Reads shapes from Parquet, JSON Lines or CSV. Emits each, with its corners in order, to every cell that its box reaches.",
  { cells: cellsFile },
);

const cells = await readCells(flags.cells);
const emit = emitter(cellShapes);

await mapRows(shapes, ({ shape_id: id, vertices: { box, corners } }) => {
  cells.visit(box, (cell) => emit([cell], { id, corners }));
});
