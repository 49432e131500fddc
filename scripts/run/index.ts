// `millrace/run`: a job as a call from a program.

import type { Job } from "../../lib/job/definition.ts";
import { flagOf, type Given, type Params } from "../../lib/job/params.ts";
import type { PipelineJob } from "../../lib/pipeline/job.ts";
import { JobError, UsageError } from "../../lib/values/errors.ts";
import { describe, hasOwnText, isPlainObject } from "../../lib/values/misuse.ts";
import { nearestKey } from "../../lib/values/unknown-keys.ts";
import { stopBundler } from "../plan/bundle/bundle.ts";
import { type FoundJob, findJob } from "../plan/jobs/catalog.ts";
import { locateJob } from "./declared-job.ts";
import { ownFlags, RUN_FLAGS } from "./flags.ts";
import { ResultRows } from "./held-rows.ts";
import { withHostSignals } from "./host-signals.ts";
import { runJob } from "./run-job.ts";
import type { Amounts, Flag, Result, Row, StepSummary } from "./types.ts";

export type { Result, StepSummary };

/**
 * Runs a job, given as itself or by its name, with the flags of `millrace run` in camel case. It settles when the job has
 * ended, and no process or temporary file is left then. An error from a stage has `step`, from 1, and `stage`.
 */
export async function run<R = Row>(
  job: Job | PipelineJob | string,
  flags: Record<string, Flag | AbortSignal> = {},
  options: { signal?: AbortSignal } = {},
): Promise<Result<R>> {
  if (!isPlainObject(flags))
    throw new UsageError(`run takes flags by name, as in { input: "a.csv" }, but got ${describe(flags)}.`);
  const stray = Object.keys(options).find((key) => key !== "signal");
  if (stray !== undefined && nearestKey(stray, ["signal", ...Object.values(RUN_FLAGS).flatMap(Object.keys)]))
    throw new UsageError(`run has no option ${stray}. Its third argument is { signal }, and flags go in the second.`);
  const signals = [options.signal, flags.signal].filter((signal) => signal instanceof AbortSignal);
  const tmpDir = flags.tmpDir?.toString();
  const held = new ResultRows<R>();
  try {
    const found = await (typeof job === "string" ? findJob(job, tmpDir) : locateJob(job as Job, tmpDir));
    const { own, general } = sortFlags(found, { quiet: true, ...flags });
    const isPlaced = (general.output ?? general.outputDir) !== undefined;
    if (!isPlaced && general.format !== undefined)
      throw new UsageError("format needs output, since rows are given as objects.");
    const steps = await withHostSignals(signals, (signal) =>
      runJob(
        { found, own, general },
        {
          signal,
          stdout: (workspace, plan) => held.writer(workspace, plan.output.raw),
        },
      ),
    );
    return {
      rows: held.rows(isPlaced),
      steps,
      get counters() {
        return totalOf(steps);
      },
    };
  } catch (error) {
    held.close();
    throw error;
  } finally {
    await stopBundler();
  }
}

function sortFlags(found: FoundJob, flags: Record<string, Flag | AbortSignal>): { own: Given; general: Given } {
  const declared = ownFlags(found);
  const known: Params = Object.assign({}, ...Object.values(RUN_FLAGS), found.job.params);
  const sorted = { own: {} as Given, general: {} as Given };
  for (const [name, value] of Object.entries(flags)) {
    if (value instanceof AbortSignal || value === undefined) continue;
    if (!declared.includes(name) && !Object.hasOwn(known, name))
      throw new UsageError(
        `${found.name} has no flag ${name}. Its own are ${declared.join(", ")}; common ones go in camel case.`,
      );
    const isSwitch =
      Object.hasOwn(known, name) && known[name].placeholder === undefined && !Object.hasOwn(found.job.inputs, name);
    if (isSwitch && typeof value !== "boolean")
      throw new UsageError(`${flagOf(name)} is a switch. Give true or false.`);
    if ([value].flat().some((one) => one === null || (typeof one === "object" && !hasOwnText(one))))
      throw new UsageError(`${name} takes text or numbers, but got ${describe(value)}. An input is a file's path.`);
    const texts = isSwitch ? (value ? [""] : []) : [value].flat().map(String);
    if (texts.length === 0 && Object.hasOwn(found.job.inputs, name))
      throw new UsageError(`${name} is an empty list. Name a file.`);
    if (texts.length > 0) sorted[declared.includes(name) ? "own" : "general"][name] = texts;
  }
  return sorted;
}

/** A loop that waits for a counter must not take an unknown one for zero. */
function totalOf(steps: readonly StepSummary[]): Amounts {
  const total = new Map<string, number>();
  for (const { counters } of steps) {
    if (counters === undefined)
      throw new JobError("Hadoop did not give this job's counters. Check that its history server is up.");
    for (const [name, amount] of Object.entries(counters)) total.set(name, (total.get(name) ?? 0) + amount);
  }
  return Object.fromEntries(total);
}
