import { rmSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import type { Probe } from "../../../lib/input/probe.ts";
import type { Orders } from "../../../lib/task/orders.ts";
import { entered, isOn } from "../../../lib/tuning/fast-paths.ts";
import type { InputFile, Layout, PlannedSource, PlannedStep, Program } from "../../plan/plan.ts";
import { taskProgram } from "../../plan/programs.ts";
import { unlessAborted } from "../../system/blocking.ts";
import { runOnAllCores } from "../../system/pool.ts";
import type { Command } from "../../system/processes.ts";
import { mergeCommand, sortCommand } from "../../system/sort.ts";
import { TaskFailure } from "../../system/task-failure.ts";
import type { Attempt } from "../reports.ts";
import { cutFile, defaultSplitSize, groupSmallFiles, needsSplitting, type SizedSplit, wholeSplit } from "../splits.ts";
import type { TaskRunner } from "../task-runner.ts";
import { runsIn, writtenRuns } from "./runs.ts";
import { asTask } from "./task-place.ts";

export interface MapJob {
  step: PlannedStep;
  title: string;
  sources: { source: PlannedSource; files: InputFile[] }[];
  bytes: number;
  layout: Layout;
  /** 0 for a map-only step. */
  reducers: number;
  /** The step ends a job whose result is put in order, so its tasks write sorted runs. */
  endsInRuns: boolean;
  /** Its mappers write the final format. */
  delimited?: Orders["delimited"];
}

/** For each reducer, the files that hold its lines. A map-only step has one list, of its part files. */
export interface MapOutput {
  files: string[][];
  /** They need only be merged. Hadoop does no more with what a combiner wrote, in whatever order that is. */
  areRuns: boolean;
}

interface MapTask {
  programs: Program[];
  splits: SizedSplit[];
  quiet: boolean;
}

/** How far a file is looked at before it is cut. */
type Depth = "unseen" | "quick" | "thorough";

/**
 * Files are first cut at plain line ends, which is right unless they are packed or a quoted cell spans one. A split
 * that cannot be read alone says so, and the phase is run again after a closer look at the files.
 */
export async function runMapPhase(job: MapJob, runner: TaskRunner): Promise<MapOutput> {
  // A pipe cannot be read again.
  if (job.sources.some(({ files }) => files.some(({ kind }) => kind === "stream")))
    return tryMapPhase(job, runner, "thorough");
  const orElse = (depth: Depth) => (error: unknown) =>
    error instanceof TaskFailure && error.event?.needsWholeFile
      ? tryMapPhase(job, runner, depth)
      : Promise.reject(error);
  // The default splits are few, and far longer than any header.
  const first =
    job.layout.splitSize === undefined && isOn("blindSplits")
      ? tryMapPhase(job, runner, "unseen").catch(orElse("quick"))
      : tryMapPhase(job, runner, "quick");
  return first.catch(orElse("thorough"));
}

async function tryMapPhase(job: MapJob, runner: TaskRunner, depth: Depth): Promise<MapOutput> {
  const { workspace, display, reports } = runner.context;
  const passes = job.step.combine.length > 0 ? (job.layout.combinerPasses ?? 1) : 0;
  const output: MapOutput = {
    files: Array.from({ length: Math.max(job.reducers, 1) }, () => []),
    areRuns: isOn("sortedRuns") || passes > 0,
  };
  const tasks: MapTask[] = [];
  for (const { source, files } of job.sources) {
    if (source.map.length === 0 && job.reducers === 1 && passes === 0) {
      output.files[0].push(...files.map(({ path }) => path));
      output.areRuns = false;
    } else tasks.push(...(await tasksOf(job, source, files, runner, depth)));
  }

  const folder = workspace.folder("map");
  const attempt = reports.attempt();
  display.phase(`${job.title}: map`, job.bytes);
  const written: string[][][] = [];
  const runs = tasks.map(
    (task, index) => (signal: AbortSignal) =>
      asTask(runner, index, job.reducers, task.splits[0], async (place) => {
        const path = join(folder, String(index));
        const sorts = job.reducers > 0 || job.endsInRuns;
        const own = sorts
          ? runsIn(path, output.files.length, job.step.keyFields, job.reducers === 0 || isOn("sortedRuns"))
          : undefined;
        const orders: Orders = {
          runs: own,
          delimited: job.delimited && { ...job.delimited, header: index === 0 ? job.delimited.header : "" },
          splits: task.splits.map(({ split }) => split),
          quiet: task.quiet,
          endsStep: job.reducers === 0,
          mergeLimit: job.layout.mergeLimit,
        };
        await runMapTask(
          task,
          runner.commands(task.programs, orders, place),
          own ? undefined : path,
          runner,
          attempt,
          signal,
        );
        written[index] = own ? writtenRuns(own) : [[path]];
        for (const [part, files] of passes > 0 ? written[index].entries() : []) {
          if (files.length === 0) continue;
          const combiners = Array.from({ length: passes }, () => runner.commands(job.step.combine, {}, place)).flat();
          const combined = join(path, `${part}.combined`);
          await runner.runToFile(
            [(own?.areSorted ? mergeCommand : sortCommand)(workspace, files), ...combiners],
            attempt,
            combined,
            { signal },
          );
          for (const file of files.splice(0, files.length, combined)) rmSync(file);
        }
      }),
  );
  try {
    // A fault in the data is told with its line number, which needs the line counts of the splits before it.
    await runOnAllCores(
      runs,
      workspace.signal,
      (error) => error instanceof TaskFailure && error.event?.file !== undefined,
    );
  } catch (error) {
    if (!(error instanceof TaskFailure && error.event?.needsWholeFile)) reports.keep(attempt);
    throw error;
  }
  reports.keep(attempt);
  for (const parts of written) for (const [part, files] of parts.entries()) output.files[part].push(...files);
  return output;
}

async function tasksOf(job: MapJob, source: PlannedSource, files: InputFile[], runner: TaskRunner, depth: Depth) {
  const programs = source.map.length > 0 ? source.map : [taskProgram("relay")];
  const taskOf = (splits: SizedSplit[]): MapTask => ({ programs, splits, quiet: source.quiet });
  if (source.splits)
    return source.splits.map(({ file, start, end }) =>
      taskOf([{ file, split: { ...wholeSplit(file).split, start, end }, bytes: (end ?? file.size) - start }]),
    );
  const splitSize = job.layout.splitSize ?? defaultSplitSize(job.bytes);
  const large = files.filter((file) => needsSplitting(file.size, splitSize));
  const unseen = "step" in source.from || (depth === "unseen" && programs[0].findsForm);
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
  // A foreign mapper may treat its first line or its file's name specially, so it gets one split, as on Hadoop.
  const foreign = programs.some(({ kind, namesFile }) => kind === "foreign" || namesFile);
  const groups = foreign ? splits.map((split) => [split]) : groupSmallFiles(splits, splitSize);
  return groups.map(taskOf);
}

async function runMapTask(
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
