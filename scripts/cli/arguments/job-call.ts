import { YIELDING_FLAGS } from "../../../lib/input/rows/form-flags.ts";
import { flagOf, type Given, type Params, param } from "../../../lib/job/params.ts";
import { JobError, UsageError } from "../../../lib/values/errors.ts";
import { findJob } from "../../plan/catalog.ts";
import { outputParams } from "../../result/delivery.ts";
import { type JobCall, sampleFlags } from "../../run/call.ts";
import { hadoopParams, readerParams, runParams } from "../../runners/settings.ts";
import { shellWords } from "../../system/shell.ts";
import { addParams, newCommand } from "./flags.ts";

/** Millrace's own flags, under their headings in `--help`. */
export type FlagGroups = Record<string, Params>;

export const RUN_FLAGS: FlagGroups = {
  "Output:": outputParams,
  "Reading:": readerParams,
  "Running:": runParams,
  "With --runner hadoop:": hadoopParams,
};

/** Parses `JOB [flags]`, where the job brings flags of its own. */
export async function parseJobCommand(verb: string, [name, ...args]: string[], groups: FlagGroups): Promise<JobCall> {
  const command = newCommand(`millrace ${verb} ${name?.startsWith("-") ? "JOB" : name}`).usage("[flags]");
  const general: Given = {};
  const addGeneral = (own: readonly string[] = []) => {
    for (const [heading, params] of Object.entries(groups)) {
      const kept = Object.entries(params).filter(([flag]) => !own.includes(flag));
      addParams(command, heading, Object.fromEntries(kept), general);
    }
  };
  if (name === "--help" || name === "-h") {
    addGeneral();
    command.description(`\`millrace ${verb} JOB --help\` also shows that job's own flags.`).help();
  }
  if (name === undefined || name.startsWith("-")) {
    throw new UsageError(`Name a job first: millrace ${verb} JOB [flags]. \`millrace list\` shows the jobs.`);
  }

  const found = await findJob(name);
  const { about, inputs, params = {} } = found.job;
  const taken = Object.values(RUN_FLAGS).flatMap((group) => Object.keys(group));
  const declared = [...Object.keys(inputs), ...Object.keys(params)];
  const clash = declared.find(
    (flag, index, all) => (taken.includes(flag) && !YIELDING_FLAGS.includes(flag)) || all.indexOf(flag) < index,
  );
  if (clash) throw new JobError(`The job ${name} declares ${flagOf(clash)}, which is already taken. Rename it.`);

  const own: Given = {};
  const files = Object.entries(inputs).map(([flag, input]) => [
    flag,
    { ...param.files(input), required: !input.optional },
  ]);
  addParams(
    command,
    "Inputs (a file, folder or glob; - for stdin; hdfs://… with Hadoop):",
    Object.fromEntries(files),
    own,
    true,
  );
  addParams(command, "Parameters:", params, own);
  addGeneral(declared);
  const example = Object.entries(sampleFlags(found)).flatMap(([flag, texts]) => [flagOf(flag), ...(texts ?? [])]);
  command.description(about).addHelpText("after", `\nExample:\n  millrace ${shellWords([verb, name, ...example])}`);
  command.parse(args, { from: "user" });
  return { found, own, general };
}
