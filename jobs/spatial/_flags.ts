import { Cap, isOnEarth } from "../../lib/geometry/cap.ts";
import { coordinatesOf } from "../../lib/geometry/predicates.ts";
import { Disc, Rectangle, type Region } from "../../lib/geometry/regions.ts";
import { param, UsageError } from "../../lib/index.ts";

export const count = param.switch({ about: "print only the number of rows, without making them" });

export const pointColumn = param.optional(
  param.integer({ about: "the column, from 1, that holds (lon,lat); default: the first that does", min: 1 }),
);

export const rect = param.custom({ about: "two opposite corners", placeholder: "X1,Y1,X2,Y2" }, (text) => {
  const corners = coordinatesOf(text);
  if (corners.length !== 4) throw new Error("expected four numbers, such as -93.6,33,-93.3,33.2");
  return new Rectangle(corners[0], corners[1], corners[2], corners[3]);
});

export const center = param.custom({ about: "the point to measure from", placeholder: "X,Y" }, (text) => {
  const point = coordinatesOf(text);
  if (point.length !== 2) throw new Error("expected two numbers, such as -88.33,32.32");
  return point;
});

export const distance = param.number({ about: "the greatest distance; with haversine, in kilometres", min: 0 });

export const metric = param.choice({
  about: "haversine takes longitude, latitude and kilometres",
  of: ["euclidean", "haversine"],
  default: "euclidean",
});

export type Metric = "euclidean" | "haversine";

export function around(x: number, y: number, reach: number, how: Metric): Region {
  return how === "haversine" ? new Cap(x, y, reach) : new Disc(x, y, reach);
}

export function checkCenter(flags: { center: number[]; metric: Metric }): void {
  if (flags.metric === "euclidean" || isOnEarth(flags.center[0], flags.center[1])) return;
  throw new UsageError(`--center ${flags.center} is not on Earth. Give the longitude first, then the latitude.`);
}
