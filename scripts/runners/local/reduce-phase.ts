import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { entered, isOn } from "../../../lib/tuning/fast-paths.ts";
import { sizeOf } from "../../result/order.ts";
import { runOnAllCores } from "../../system/pool.ts";
import { sortLater } from "../../system/sort.ts";
import type { TaskRunner } from "../task-runner.ts";
import { runIdleReducers } from "./idle-reducers.ts";
import type { MapJob, MapOutput } from "./map-phase.ts";
import { runsIn, writtenRuns } from "./runs.ts";
import { asTask } from "./task-place.ts";

/** A shuffle below this gets one reducer, unless the user asked for more. */
const SHUFFLE_FOR_ALL_CORES = 512 * 1024;

/** What a reducer with no input prints is thrown away, as on Hadoop. */
class NoInput extends Error {}

/**
 * Runs the reducers on what the map phase gives, and returns their files. The first of a built-in job starts beside the
 * mappers, since starting takes as long as a small reduce does. A user's may do anything as it starts, and so waits.
 */
export async function runReducePhase(job: MapJob, mapping: Promise<MapOutput>, runner: TaskRunner): Promise<string[]> {
  const { workspace, display, reports } = runner.context;
  const folder = workspace.folder("reduce");
  const attempt = reports.attempt();
  const shuffled = mapping.then(({ files, areRuns }) => {
    const bytes = sizeOf({ files: files.flat() });
    display.phase(`${job.title}: sort and reduce`, bytes);
    return {
      parts: bytes < SHUFFLE_FOR_ALL_CORES && job.layout.reducers === undefined ? [files.flat()] : files,
      areRuns,
    };
  });

  const idle: number[] = [];
  const reduce = async (part: number, signal: AbortSignal, isEarly: boolean): Promise<string[]> => {
    const path = join(folder, `part-${part}`);
    const runs = job.endsInRuns ? runsIn(path, 1, 1, true) : undefined;
    const input = shuffled.then(({ parts, areRuns }) =>
      sizeOf({ files: parts[part] }) > 0 ? { files: parts[part], areRuns } : Promise.reject(new NoInput()),
    );
    const orders = { runs, endsStep: true, mergeLimit: job.layout.mergeLimit };
    try {
      if (!isEarly) await input;
      await asTask(runner, part, job.reducers, undefined, (place) => {
        const commands = [sortLater(workspace, input), ...runner.commands(job.step.reduce, orders, place)];
        return runner.runToFile(commands, attempt, runs ? undefined : path, { signal }, (bytes) =>
          display.advance(bytes),
        );
      });
    } catch (error) {
      if (!(error instanceof NoInput)) throw error;
      idle.push(part);
      if (runs === undefined) writeFileSync(path, "");
    }
    return runs ? writtenRuns(runs)[0] : [path];
  };

  const stop = new AbortController();
  const startsEarly = isOn("earlyReducer") && job.step.reduce.every(({ author }) => author !== "user");
  if (startsEarly) entered("earlyReducer");
  const early = startsEarly ? reduce(0, AbortSignal.any([stop.signal, workspace.signal]), true) : undefined;
  const settled = Promise.allSettled([early]);
  try {
    const written: string[][] = [];
    const tasks = (await shuffled).parts.map((_, part) => async (signal: AbortSignal) => {
      if (part === 0) signal.addEventListener("abort", () => stop.abort());
      written[part] = await ((part === 0 && early) || reduce(part, signal, false));
    });
    await runOnAllCores(tasks, workspace.signal);
    await runIdleReducers(
      job,
      idle.sort((a, b) => a - b),
      runner,
    );
    return written.flat();
  } finally {
    stop.abort();
    await settled;
    reports.keep(attempt);
  }
}
