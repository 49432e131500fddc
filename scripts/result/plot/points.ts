// From a result's rows to the few that a chart can show.

import type { Chart } from "../../../lib/job/definition.ts";
import { JobError } from "../../../lib/values/errors.ts";
import { counted, printable } from "../../../lib/values/printable.ts";
import type { PlannedOutput } from "../../plan/plan.ts";
import { Thinned } from "./thin.ts";

const MOST_POINTS = { line: 600, bar: 120, ranking: 40, map: 5000 };
const MOST_SERIES = 20;

/** Fixed names keep a column named `a.b` or `x[0]` from being read as a path. */
export interface ChartPoint {
  x: string | number;
  y: string | number;
  color: string;
}

export interface Points {
  points: ChartPoint[];
  /** Says so when rows were left out. */
  note: string;
  xIsNumber: boolean;
}

export async function gatherPoints(
  chart: Chart,
  output: PlannedOutput,
  batches: AsyncIterable<string[][]>,
): Promise<Points> {
  const indexOf = (name: string) => {
    const index = output.columns.findIndex(([column]) => column === name);
    if (index < 0) throw new JobError(`The chart names ${name}, which is not one of the job's columns.`);
    return index;
  };
  const [x, y] = [indexOf(chart.x), indexOf(chart.y)];
  const color = chart.color === undefined ? undefined : indexOf(chart.color);
  const isNumber = (column: number) => output.columns[column][1] === "number";
  const value = (row: string[], column: number) =>
    isNumber(column) ? Number(row[column]) : printable(row[column], 60);

  // Each line is thinned alone, so that no series drops out between the others' rows.
  const series = new Map<string, Thinned<ChartPoint>>();
  let rows = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      if ([x, y].some((column) => isNumber(column) && (row[column] === "" || !Number.isFinite(Number(row[column])))))
        continue;
      const point = {
        x: chart.date?.(row[x]) ?? value(row, x),
        y: value(row, y),
        color: color === undefined ? "" : printable(row[color], 40),
      };
      const key = chart.kind === "line" ? point.color : "";
      if (!series.has(key) && series.size < MOST_SERIES) series.set(key, new Thinned(MOST_POINTS[chart.kind]));
      if (++rows <= MOST_POINTS.ranking || chart.kind !== "ranking") series.get(key)?.add(point);
    }
  }

  const points = [...series.values()].flatMap(({ items }) => items);
  const dropsSeries = chart.kind === "line" && [...series.values()].reduce((sum, { seen }) => sum + seen, 0) < rows;
  const how =
    chart.kind === "ranking" ? "the first" : dropsSeries ? `the first ${MOST_SERIES} series,` : "an even sample of";
  const note =
    points.length < rows
      ? `Thinned to ${how} ${counted(points.length, "row")} of ${counted(rows, "row")}`
      : rows === 0
        ? "No rows"
        : "";
  return { points, note, xIsNumber: isNumber(x) };
}
