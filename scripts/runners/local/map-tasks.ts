// Cuts a step's files into splits, and groups those into map tasks.

import { decompressed } from "../../../lib/input/bytes/codecs.ts";
import { withSplit } from "../../../lib/input/bytes/split.ts";
import type { Probe } from "../../../lib/protocol/splits.ts";
import { entered } from "../../../lib/tuning/fast-paths.ts";
import type { InputFile, PlannedSource, Program } from "../../plan/plan.ts";
import { taskProgram } from "../../plan/steps/helper-programs.ts";
import { cutFile, defaultSplitSize, groupSmallFiles, needsSplitting, type SizedSplit, wholeSplit } from "../splits.ts";
import type { TaskRunner } from "../task-runner.ts";
import type { MapJob } from "./local-step.ts";

export interface MapTask {
  programs: Program[];
  splits: SizedSplit[];
  quiet: boolean;
}

/** How far a file is probed before it is cut. */
export type LocalDepth = "unseen" | "quick" | "thorough";

export async function tasksOf(
  job: MapJob,
  source: PlannedSource,
  files: InputFile[],
  runner: TaskRunner,
  depth: LocalDepth,
) {
  const programs = source.map.length > 0 ? source.map : [taskProgram("line-adapter")];
  const taskOf = (splits: SizedSplit[]): MapTask => ({ programs, splits, quiet: source.quiet });
  if (source.splits)
    return source.splits.map(({ file, start, end }) =>
      taskOf([{ file, split: { ...wholeSplit(file).split, start, end }, bytes: (end ?? file.size) - start }]),
    );
  const splitSize = job.tuning.splitSize ?? defaultSplitSize(job.bytes);
  const large: InputFile[] = [];
  for (const file of files)
    if (needsSplitting(file.size, splitSize) && ("step" in source.from || !(await isCompressed(file))))
      large.push(file);
  const unseen = "step" in source.from || (depth === "unseen" && programs[0].findsFormat);
  if (depth === "unseen" && large.length > 0) entered("blindSplits");
  const probes = large.map(
    (file): Probe => ({ split: wholeSplit(file).split, depth: depth === "thorough" ? depth : "quick", splitSize }),
  );
  const probed = await runner.probe(programs[0], unseen ? [] : probes);
  const splits = files.flatMap((file) =>
    large.includes(file)
      ? cutFile(file, splitSize, probed[large.indexOf(file)], depth === "thorough")
      : [wholeSplit(file)],
  );
  // An external mapper may treat its first line or its file's name specially, so it gets one split, as on Hadoop.
  const external = programs.some(({ kind, namesFile }) => kind === "external" || namesFile);
  const groups = external ? splits.map((split) => [split]) : groupSmallFiles(splits, splitSize);
  return groups.map(taskOf);
}

/** Such a file goes whole to one task, so no process need look at it first. */
function isCompressed({ path }: InputFile): Promise<boolean> {
  return withSplit({ path, start: 0 }, async (stored) => (await decompressed(stored)).codec !== undefined);
}
