import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sizeOf } from "../../result/order.ts";
import { runOnAllCores } from "../../system/pool.ts";
import { mergeCommand, sortCommand } from "../../system/sort.ts";
import type { TaskRunner } from "../task-runner.ts";
import { runIdleReducers } from "./idle-reducers.ts";
import type { MapJob, MapOutput } from "./local-step.ts";
import { runsIn, writtenRuns } from "./runs.ts";
import { asTask } from "./task-variables.ts";

/** A shuffle below this gets one reducer, unless the user asked for more. */
const SHUFFLE_FOR_ALL_CORES = 512 * 1024;

/** Sorts each partition of the map output into its reducer, and returns the reducers' files. */
export async function runReducePhase(
  job: MapJob,
  { files, areRuns }: MapOutput,
  runner: TaskRunner,
): Promise<string[]> {
  const { workspace, display, reports } = runner.context;
  const folder = workspace.folder("reduce");
  const attempt = reports.attempt();
  const bytes = sizeOf({ files: files.flat() });
  display.phase(`${job.title}: sort and reduce`, bytes);
  const parts = bytes < SHUFFLE_FOR_ALL_CORES && job.tuning.reducers === undefined ? [files.flat()] : files;

  const idle = [...parts.keys()].filter((part) => sizeOf({ files: parts[part] }) === 0);
  const written: string[][] = [];
  const tasks = parts.map((input, part) => async (signal: AbortSignal) => {
    const path = join(folder, `part-${part}`);
    const runs = job.endsInRuns ? runsIn(path, 1, 1, true) : undefined;
    const config = { runs, endsStep: true, mergeLimit: job.tuning.mergeLimit };
    if (!idle.includes(part))
      await asTask(runner, part, job.reducers, undefined, (place) => {
        const sort = (areRuns ? mergeCommand : sortCommand)(workspace, input);
        const commands = [sort, ...runner.commands(job.step.reduce, config, place)];
        return runner.runToFile(commands, attempt, runs ? undefined : path, { signal }, (read) =>
          display.advance(read),
        );
      });
    else if (runs === undefined) writeFileSync(path, "");
    written[part] = runs ? writtenRuns(runs)[0] : [path];
  });
  try {
    await runOnAllCores(tasks, workspace.signal);
    await runIdleReducers(job, idle, runner);
    return written.flat();
  } finally {
    reports.keep(attempt);
  }
}
