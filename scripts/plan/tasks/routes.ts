// Hadoop has one mapper command for a whole step. These routes tell each of its tasks, by its split's file, what to do.

import { posix } from "node:path";
import type { Orders } from "../../../lib/task/orders.ts";
import { partsOfUri } from "./hadoop-words.ts";
import type { Holes, Range } from "./ranges.ts";

/** One start of a source's mapper. A split with no path is what Hadoop passes on stdin. */
export interface Reading extends Pick<Orders, "splits" | "probes"> {
  source: number;
  /** For `mapreduce_map_input_file`. */
  name?: string;
}

export interface Route {
  readings: Reading[];
  /** For a parcel, whose file is empty and only stands for these, which the task fetches. Paths start at its own folder. */
  parcel?: { ranges: Range[]; files: Holes[] };
}

export interface Routes {
  /** The name of the run's scratch folder. A key for a path in there begins with it. */
  run: string;
  /** For each source, the orders of its first program. */
  orders: Orders[];
  /** By the path of a file or of its folder, with its host before it where two have one path. `*` takes any other. */
  byKey: Record<string, Route | undefined>;
}

/** Holds a text that sorts as a reading stands in its step. */
export const PLACE_VARIABLE = "MILLRACE_PLACE";

export function keyOf(uri: string, run: string): string {
  const { path } = partsOfUri(uri);
  return path.slice(Math.max(path.lastIndexOf(`${run}/`), 0));
}

export function routeOf(uri: string, { run, byKey }: Routes): Route | undefined {
  const key = keyOf(uri, run);
  return byKey[partsOfUri(uri).host + key] ?? byKey[key] ?? byKey[`${posix.dirname(key)}/`] ?? byKey["*"];
}
