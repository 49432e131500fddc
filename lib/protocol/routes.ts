// `routes.json`, which is shipped with each step on a cluster. Hadoop has one mapper command for a whole step, so each map
// task looks its split's file up here, to learn which mappers to start and with what config.

import { isPlainObject } from "../values/misuse.ts";
import type { TaskConfig } from "./task-config.ts";

export type Span = [from: number, to: number];

export interface Range {
  uri: string;
  span: Span;
  /** The size of its file. */
  size: number;
}

/** A local file that has the size of the one it stands for, but holds only these spans of it. */
export interface SparseCopy {
  path: string;
  size: number;
  spans: Span[];
}

/** One start of a source's mapper. A split with no path is what Hadoop passes on stdin. */
export interface MapperRun extends Pick<TaskConfig, "splits" | "probes"> {
  source: number;
  /** For `mapreduce_map_input_file`. */
  name?: string;
}

export interface Route {
  mapperRuns: MapperRun[];
  /** For one range of text: it is fetched straight into the mapper's stdin. */
  piped?: Range;
  /** What the task fetches for a combined split, whose own file is empty. Paths start at the task's folder. */
  combined?: { ranges: Range[]; files: SparseCopy[] };
}

export interface Routes {
  /** The name of the run's scratch folder. A key for a path in there begins with it. */
  run: string;
  /** For each source, the config of its first program. */
  config: TaskConfig[];
  /** By the path of a file or of its folder, with its host before it where two have one path. `*` takes any other. */
  byKey: Record<string, Route | undefined>;
}

/** A saved `explain` script holds a routes.json, and starts today's tasks with it. These are its keys under their earlier names. */
const EARLIER_KEYS = new Map(Object.entries({ orders: "config", readings: "mapperRuns", parcel: "combined" }));

export function parseRoutes(json: string): Routes {
  return JSON.parse(json, (_, value) =>
    isPlainObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [EARLIER_KEYS.get(key) ?? key, inner]))
      : value,
  );
}
