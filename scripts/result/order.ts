import { statSync } from "node:fs";
import type { Formatted } from "../../lib/lines/csv/result-cells.ts";
import { isOn } from "../../lib/tuning/fast-paths.ts";
import type { PlannedOutput } from "../plan/plan.ts";
import { CORES, runOnAllCores } from "../system/pool.ts";
import { mergeToFile, sortParts } from "../system/sort.ts";
import type { Workspace } from "../system/workspace.ts";

/** This machine's files of the last step's lines. */
export interface Lines {
  files: string[];
  /** Each file is in byte order. */
  areRuns: boolean;
  /** The tasks have already made them CSV or TSV, and the first file begins with the header. */
  formatted?: Omit<Formatted, "data">;
  /** What the lines hold, where the runner has added to that. */
  output?: PlannedOutput;
}

/** CSV or TSV. */
export interface Delimited {
  delimiter: string;
  header: string;
}

/** The last step's lines in the job's order, which no choice of reducers changes: merged, or else end to end. */
export interface OrderedLines {
  files: string[];
  merges: boolean;
  formatted?: Lines["formatted"];
}

/** More files than this are first merged by `sort`. */
const MOST_MERGED = 128;
const SMALL_BYTES = 4 * 1024 * 1024;

export function sizeOf({ files }: Pick<OrderedLines, "files">): number {
  return files.reduce((bytes, file) => bytes + statSync(file).size, 0);
}

export async function orderResult(
  { files: all, areRuns, formatted }: Lines,
  { sorted }: PlannedOutput,
  workspace: Workspace,
): Promise<OrderedLines> {
  const files = all.filter((file) => statSync(file).size > 0);
  const mostMerged = isOn("resultMerge") ? MOST_MERGED : 1;
  if (!sorted || files.length === 0 || (areRuns && files.length <= mostMerged))
    return { files, merges: sorted, formatted };
  const count = sizeOf({ files }) < SMALL_BYTES ? 1 : Math.min(CORES, mostMerged, files.length);
  const ordered: string[] = [];
  const tasks = Array.from({ length: count }, (_, share) => async () => {
    ordered[share] = await (areRuns ? mergeToFile : sortParts)(
      workspace,
      files.filter((_file, index) => index % count === share),
    );
  });
  await runOnAllCores(tasks, workspace.signal);
  return { files: ordered, merges: true };
}
