// The map phase of one step: its tasks, one on each core at a time.

import { isOn } from "../../../lib/tuning/fast-paths.ts";
import { runOnAllCores } from "../../system/pool.ts";
import { TaskFailure } from "../../system/task-failure.ts";
import { needsWholeFile, withSplitRetries } from "../split-retries.ts";
import type { TaskRunner } from "../task-runner.ts";
import type { MapJob, MapOutput } from "./local-step.ts";
import { type LocalDepth, type MapTask, tasksOf } from "./map-tasks.ts";
import { combinerPassesOf, runMapTask } from "./run-map-task.ts";

export function runMapPhase(job: MapJob, runner: TaskRunner): Promise<MapOutput> {
  return withSplitRetries(depthsFor(job), (depth) => tryMapPhase(job, runner, depth));
}

function depthsFor({ sources, tuning }: MapJob): LocalDepth[] {
  // A pipe cannot be read again, so there is only one try.
  if (sources.some(({ files }) => files.some(({ kind }) => kind === "stream"))) return ["thorough"];
  // The default splits are few, so each of their tasks can afford to read its file's head itself.
  return tuning.splitSize === undefined && isOn("blindSplits")
    ? ["unseen", "quick", "thorough"]
    : ["quick", "thorough"];
}

async function tryMapPhase(job: MapJob, runner: TaskRunner, depth: LocalDepth): Promise<MapOutput> {
  const { workspace, display, reports } = runner.context;
  const combines = combinerPassesOf(job) > 0;
  const output: MapOutput = {
    files: Array.from({ length: Math.max(job.reducers, 1) }, () => []),
    areRuns: isOn("sortedRuns") || combines,
  };
  const tasks: MapTask[] = [];
  for (const { source, files } of job.sources) {
    // With no mapper and one reducer, an earlier step's files can go to `sort` as they are.
    if (source.map.length === 0 && job.reducers === 1 && !combines) {
      output.files[0].push(...files.map(({ path }) => path));
      output.areRuns = false;
    } else tasks.push(...(await tasksOf(job, source, files, runner, depth)));
  }

  const phase = { job, runner, attempt: reports.attempt(), folder: workspace.folder("map") };
  display.phase(`${job.title}: map`, job.bytes);
  const written: string[][][] = [];
  const runs = tasks.map((task, index) => async (signal: AbortSignal) => {
    written[index] = await runMapTask(phase, task, index, signal);
  });
  // A fault in the data is told with its line number, which needs the line counts of the splits before it.
  const needsEarlierSplits = (error: unknown) => error instanceof TaskFailure && error.event?.file !== undefined;
  try {
    await runOnAllCores(runs, workspace.signal, needsEarlierSplits);
  } catch (error) {
    if (!needsWholeFile(error)) reports.keep(phase.attempt);
    throw error;
  }
  reports.keep(phase.attempt);
  for (const parts of written) for (const [part, files] of parts.entries()) output.files[part].push(...files);
  return output;
}
