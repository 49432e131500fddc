import { flagOf, type Given, type Params, param } from "../../../lib/job/params.ts";
import { divertStdout } from "../../../lib/task/write/divert-stdout.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import type { FoundJob } from "../../plan/jobs/catalog.ts";
import { findJob } from "../../plan/jobs/catalog.ts";
import { type JobCall, sampleFlags } from "../../run/call.ts";
import { ownFlags } from "../../run/flags.ts";
import { shellWords } from "../../system/shell.ts";
import { addParams, newCommand } from "./flags.ts";

/** A job for the command line, whose stdout is for results alone, whatever the job's file prints as it loads or plans. */
export function loadJob(name: string, args: readonly string[] = []): Promise<FoundJob> {
  divertStdout();
  // The job's own flags are not known yet, so this one is picked out by hand.
  const words = args.flatMap((word) => (word.startsWith("--tmp-dir=") ? word.split(/=(.*)/s, 2) : [word]));
  return findJob(name, words.includes("--tmp-dir") ? words[words.lastIndexOf("--tmp-dir") + 1] : undefined);
}

/** Parses `JOB [flags]`, where the job brings flags of its own. */
export async function parseJobCommand(
  verb: string,
  [name, ...args]: string[],
  groups: Record<string, Params>,
): Promise<JobCall> {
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

  const found = await loadJob(name, args);
  const { about, inputs, params = {} } = found.job;
  const declared = ownFlags(found);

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
