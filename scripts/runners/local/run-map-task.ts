// One map task: its mapper, and then its combiner on each part that the mapper wrote.

import { rmSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import type { TaskConfig } from "../../../lib/protocol/task-config.ts";
import { isOn } from "../../../lib/tuning/fast-paths.ts";
import { unlessAborted } from "../../system/blocking.ts";
import type { Command } from "../../system/processes.ts";
import { mergeCommand, sortCommand } from "../../system/sort.ts";
import { TaskFailure } from "../../system/task-failure.ts";
import type { Attempt } from "../reports/reports.ts";
import type { TaskRunner } from "../task-runner.ts";
import type { MapJob } from "./local-step.ts";
import type { MapTask } from "./map-tasks.ts";
import { runsIn, writtenRuns } from "./runs.ts";
import { asTask } from "./task-variables.ts";

export function combinerPassesOf({ step, tuning }: MapJob): number {
  return step.combine.length > 0 ? (tuning.combinerPasses ?? 1) : 0;
}

/** What the map tasks of one try at a step share. */
export interface MapPhase {
  job: MapJob;
  runner: TaskRunner;
  attempt: Attempt;
  folder: string;
}

/** Gives, for each reducer, the files that the task wrote. */
export async function runMapTask(
  phase: MapPhase,
  task: MapTask,
  index: number,
  signal: AbortSignal,
): Promise<string[][]> {
  const { job, runner, attempt } = phase;
  const path = join(phase.folder, String(index));
  const areSorted = job.reducers === 0 || isOn("sortedRuns");
  const writesRuns = job.reducers > 0 || job.endsInRuns;
  const runs = writesRuns ? runsIn(path, Math.max(job.reducers, 1), job.step.keyFields, areSorted) : undefined;
  const config: TaskConfig = {
    runs,
    delimited: job.delimited && { ...job.delimited, header: index === 0 ? job.delimited.header : "" },
    splits: task.splits.map(({ split }) => split),
    quiet: task.quiet,
    endsStep: job.reducers === 0,
    mergeLimit: job.tuning.mergeLimit,
  };
  let written = [[path]];
  await asTask(runner, index, job.reducers, task.splits[0], async (place) => {
    await runMapper(
      task,
      runner.commands(task.programs, config, place),
      runs ? undefined : path,
      runner,
      attempt,
      signal,
    );
    if (runs) written = writtenRuns(runs);
    const passes = combinerPassesOf(job);
    for (const [part, files] of written.entries()) {
      if (passes === 0 || files.length === 0) continue;
      const sort = (areSorted ? mergeCommand : sortCommand)(runner.context.workspace, files);
      const combiners = Array.from({ length: passes }, () => runner.commands(job.step.combine, {}, place)).flat();
      written[part] = [join(path, `${part}.combined`)];
      await runner.runToFile([sort, ...combiners], attempt, written[part][0], { signal });
      for (const file of files) rmSync(file);
    }
  });
  return written;
}

async function runMapper(
  task: MapTask,
  commands: Command[],
  /** Where the lines go, unless the task writes runs. */
  path: string | undefined,
  runner: TaskRunner,
  attempt: Attempt,
  signal: AbortSignal,
) {
  const { display } = runner.context;
  const [{ split, file, bytes }] = task.splits;
  const pipe = file.kind === "stream" && file.path !== "-" ? await unlessAborted(open(file.path), signal) : undefined;
  let unread = task.splits.reduce((sum, sized) => sum + sized.bytes, 0);
  try {
    const plumbing = { stdin: file.kind === "stream" ? (pipe?.fd ?? 0) : undefined, signal };
    await runner.runToFile(commands, attempt, path, plumbing, (read) => {
      unread -= read;
      display.advance(read);
    });
  } catch (error) {
    // A script names its own place in the input.
    if (!(error instanceof TaskFailure) || error.event !== undefined || task.splits.length > 1) throw error;
    const range = bytes < file.size ? `, bytes ${split.start} to ${split.start + bytes}` : "";
    throw new TaskFailure(error.label, `${error.how} while reading ${file.name}${range}`, undefined, error.said);
  } finally {
    await pipe?.close();
  }
  display.advance(Math.max(unread, 0));
}
