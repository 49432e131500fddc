import { isOnEarth } from "../../lib/geometry/cap.ts";
import { coordinatesOf } from "../../lib/geometry/predicates.ts";
import { BadRow, type Column, column, mapRows, table } from "../../lib/index.ts";
import type { Metric } from "./_flags.ts";

const { named, number } = column;

const PAIR = /^\s*\([^(),]+,[^(),]+\)\s*$/;

/** One coordinate: a column of its own, or a half of a column `point` that holds `(x,y)`, as taxi trips do. */
function coordinate(axis: 0 | 1, ...names: string[]): Column<number> {
  const half: Column<number> = {
    parse(cell) {
      const pair = coordinatesOf(cell);
      if (pair.length !== 2) throw new BadRow("not a point such as (-73.98,40.75)");
      return pair[axis];
    },
  };
  return { ...number, aliases: { ...named(number, ...names).aliases, point: half, pickup: half } };
}

/**
 * For a file with no header, finds the column that holds `(x,y)` pairs. If there is none, `--point-column` says where x
 * is, and y is the next.
 */
function findPoint(rows: readonly string[][], wanted: number | undefined): string[] | undefined {
  const firsts = rows.map((cells) => cells.findIndex((cell) => PAIR.test(cell))).filter((index) => index >= 0);
  const before = (count: number) => new Array<string>(count).fill("");
  if (firsts.length > 0) return [...before(wanted === undefined ? Math.min(...firsts) : wanted - 1), "point"];
  return wanted !== undefined && rows.some(({ length }) => length > wanted)
    ? [...before(wanted - 1), "x", "y"]
    : undefined;
}

export function mapPoints(
  { pointColumn, metric }: { pointColumn: number | undefined; metric?: Metric },
  take: (x: number, y: number) => unknown,
): Promise<void> {
  const points = table(
    { x: coordinate(0, "longitude", "lon", "lng", "long"), y: coordinate(1, "latitude", "lat") },
    { recognize: (rows) => findPoint(rows, pointColumn), header: pointColumn === undefined ? undefined : "none" },
  );
  return mapRows(points, ({ x, y }) => {
    if (metric === "haversine" && !isOnEarth(x, y)) throw new BadRow("not a longitude followed by a latitude");
    take(x, y);
  });
}

export const rectangles = table({
  x1: named(number, "min_x", "x_min"),
  y1: named(number, "min_y", "y_min"),
  x2: named(number, "max_x", "x_max"),
  y2: named(number, "max_y", "y_max"),
});
