// What a runner tells a script beyond its flags. A script in a bare pipe has no config, and needs none.

import { readFileSync } from "node:fs";
import type { ResultShape } from "../lines/csv/result-cells.ts";
import { CONFIG_VARIABLE } from "./environment.ts";
import type { FileFormat } from "./file-format.ts";
import type { Probe, Split } from "./splits.ts";

export interface TaskConfig {
  /** What to read, in place of stdin. */
  splits?: Split[];
  /** Print what these files are like, as JSON, and read no rows. */
  probes?: Probe[];
  /** Write the files `prefix` + `PART.RUN` in place of stdout. Hadoop's hash of the first `keyFields` fields picks the part. */
  runs?: { prefix: string; parts: number; keyFields: number; areSorted: boolean };
  /** Print the result itself, as CSV or TSV. */
  delimited?: ResultShape & { delimiter: string; header: string };
  /** Report the channels in use under this name. */
  stage?: string;
  /** Its lines are those of its step, and are counted. */
  endsStep?: boolean;
  /** An earlier step has read and reported these rows. */
  quiet?: boolean;
  /** Report every bad row, not just the first few. */
  allBadRows?: boolean;
  mergeLimit?: number;
  /** By path, what a task cannot see of its side inputs, which may have been shipped under other names. */
  sides?: Record<string, Pick<Split, "origin" | "saved" | "shown"> & { step?: number }>;
}

export function readTaskConfig(): TaskConfig | undefined {
  const text = process.env[CONFIG_VARIABLE];
  if (!text) return undefined;
  // A script that this one starts must not take the config for its own.
  delete process.env[CONFIG_VARIABLE];
  const config: TaskConfig = JSON.parse(text.startsWith("@") ? readFileSync(text.slice(1), "utf8") : text);
  // In the routes of a script that an earlier `explain` saved, a split's format is called `form`.
  for (const split of config.splits ?? []) split.format ??= (split as { form?: FileFormat }).form;
  return config;
}
