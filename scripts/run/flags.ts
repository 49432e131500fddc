import { resolve } from "node:path";
import { YIELDING_FLAGS } from "../../lib/input/rows/format-flags.ts";
import type { Params } from "../../lib/job/params.ts";
import { flagOf, type Given, parseParams } from "../../lib/job/params.ts";
import { JobError, UsageError } from "../../lib/values/errors.ts";
import { isUri } from "../plan/inputs/inputs.ts";
import type { FoundJob } from "../plan/jobs/catalog.ts";
import { checkOutputFlags, outputParams } from "../result/output-flags.ts";
import { hadoopParams, type RunFlags, readerParams, runParams, stepParams } from "../runners/settings.ts";

/** Millrace's own flags, under their headings in `--help`. */
export const RUN_FLAGS: Record<string, Params> = {
  "Output:": outputParams,
  "Reading:": readerParams,
  "Running:": { ...runParams, ...stepParams },
  "With --runner hadoop:": hadoopParams,
};

/** The names of a job's inputs and parameters. Throws if one is taken. */
export function ownFlags({ name, job }: FoundJob): string[] {
  const taken = Object.values(RUN_FLAGS).flatMap((group) => Object.keys(group));
  const declared = [...Object.keys(job.inputs), ...Object.keys(job.params ?? {})];
  const clash = declared.find(
    (flag, index, all) => (taken.includes(flag) && !YIELDING_FLAGS.includes(flag)) || all.indexOf(flag) < index,
  );
  if (clash) throw new JobError(`The job ${name} declares ${flagOf(clash)}, which is already taken. Rename it.`);
  return declared;
}

/** Set for a golden case, which compares only stdout. The run itself must check, since only it can parse the job's flags. */
export const STDOUT_ONLY_VARIABLE = "MILLRACE_STDOUT_ONLY";

function refuseOtherOutput({ output, outputDir }: RunFlags): void {
  const isWanted = process.env[STDOUT_ONLY_VARIABLE] !== undefined;
  // A stage may run a job of its own.
  delete process.env[STDOUT_ONLY_VARIABLE];
  const flag =
    outputDir !== undefined ? "--output-dir" : [undefined, "-", "/dev/stdout"].includes(output) ? undefined : "-o";
  if (isWanted && flag !== undefined)
    throw new UsageError(
      `A golden case compares what the job prints, and ${flag} sends the result elsewhere. Drop it from args; --format picks a format.`,
    );
}

export function parseRunFlags(general: Given): RunFlags {
  const flags = parseParams({ ...runParams, ...stepParams, ...outputParams, ...hadoopParams }, general);
  checkOutputFlags(flags);
  refuseOtherOutput(flags);
  const misplaced = Object.keys(hadoopParams).find((name) => general[name] !== undefined);
  if (flags.runner === "local" && misplaced)
    throw new UsageError(`${flagOf(misplaced)} is for a cluster. Add --runner hadoop.`);
  const remote = (["outputDir", "keep"] as const).find((name) => isUri(flags[name] ?? ""));
  if (flags.runner === "local" && remote)
    throw new UsageError(`${flagOf(remote)} ${flags[remote]} is on a cluster. Add --runner hadoop.`);
  if (flags.until !== undefined && (flags.format ?? flags.plot ?? flags.outputDir) !== undefined)
    throw new UsageError(
      "--until prints a step's lines as they are, so it does not go with --format, --plot or --output-dir.",
    );
  if (
    flags.keep !== undefined &&
    flags.outputDir !== undefined &&
    `${resolve(flags.keep)}/`.startsWith(`${resolve(flags.outputDir)}/`)
  )
    throw new UsageError("--keep cannot be inside --output-dir, which is replaced whole. Put it beside that folder.");
  return flags;
}
