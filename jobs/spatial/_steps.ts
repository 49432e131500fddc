// What the four spatial jobs share.

import type { Chart, ColumnType, Step } from "../../lib/index.ts";
import { totalStep } from "../counts/_steps.ts";

export const pointsInput = { about: "points as x,y, or taxi trips with (lon,lat)" };
export const SAMPLE_POINTS = "data/spatial/points.csv";

/** `steps` print the rows, or with --count partial counts, which one more step adds up. */
export function orCount(counting: boolean, steps: Step[]): Step[] {
  if (!counting) return steps;
  const [only] = steps;
  return steps.length === 1 ? [{ ...totalStep(), map: only.map }] : [...steps, totalStep()];
}

export function coordinates(counting: boolean, ...names: string[]) {
  const columns = (counting ? ["count"] : names).map((name): [string, ColumnType] => [name, "number"]);
  return { columns, whenEmpty: counting ? [[0]] : [] };
}

export function scatter(counting: boolean, title: string, x = "x", y = "y"): Chart | undefined {
  return counting ? undefined : { kind: "map", title, x, y };
}
