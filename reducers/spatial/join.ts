#!/usr/bin/env -S npx tsx
import { grandTotal } from "../../jobs/counts/_channels.ts";
import { cellLines } from "../../jobs/spatial/_cell-lines.ts";
import { around, count, distance, metric } from "../../jobs/spatial/_flags.ts";
import { PointSet } from "../../jobs/spatial/_point-set.ts";
import { Rectangle } from "../../lib/geometry/regions.ts";
import { emitter, param, print, reduce, script } from "../../lib/index.ts";

const flags = script(
  "Reads each cell's points, then its queries: rectangles, or with --distance centres. Prints each point with each " +
    "query that holds it, or with --count their number. Holds one cell's points.",
  { distance: param.optional(distance), metric, count },
);

const width = flags.distance === undefined ? 4 : 2;
const whole = emitter(grandTotal);

function answer(points: PointSet, query: number[]): void {
  const region =
    flags.distance === undefined
      ? new Rectangle(query[0], query[1], query[2], query[3])
      : around(query[0], query[1], flags.distance, flags.metric);
  if (flags.count) whole().total.add(points.count(region));
  else points.search(region, (x, y) => print(x, y, ...query));
}

await reduce(cellLines, (_, lines) => {
  const points = new PointSet();
  for (const { kind, numbers } of lines) {
    if (kind === "points") for (let i = 0; i < numbers.length; i += 2) points.add(numbers[i], numbers[i + 1]);
    if (kind === "queries") for (let i = 0; i < numbers.length; i += width) answer(points, numbers.slice(i, i + width));
    if (kind === "whole") for (const queries of numbers) whole().total.add(queries * points.total);
  }
});
