// `millrace stage`: one stage as a program in a pipe, from its source.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { parseParams } from "../../lib/job/params.ts";
import { findStage, stepsOf } from "../../lib/job/stages.ts";
import { parseStageWords } from "../../lib/protocol/flags.ts";
import { splitArguments } from "../../lib/task/flags.ts";
import { taskParams } from "../../lib/task/task.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { bundle } from "../plan/bundle/bundle.ts";
import { SCRIPT_EXTENSION } from "../plan/jobs/catalog.ts";
import { planning, withSteps } from "../plan/jobs/with-steps.ts";
import { builtScript } from "../plan/package-root.ts";
import { writeStdout } from "../system/stdout.ts";
import { withWorkspace } from "../system/workspace.ts";
import { loadJob } from "./arguments/job-call.ts";

const USAGE = `Usage: millrace stage JOB STAGE [--side NAME PATH]… [flags] [FILE…]
       millrace stage SCRIPT [flags] [FILE…]

Runs one stage alone, from stdin to stdout. STAGE is map, combine or reduce in the first step, 2:reduce or NAME:reduce in
another, and 1:map:SOURCE where a step has several mappers. A function takes its job's flags, and a script its own.
`;

export async function stageCommand([name, ...args]: string[]): Promise<void> {
  if (name === "--help" || name === "-h") return writeStdout(USAGE);
  const hasStage = /^(.+:)?(map|combine|reduce)(:.+)?$/.test(args[0] ?? "");
  if (name === undefined || !(hasStage || (SCRIPT_EXTENSION.test(name) && existsSync(name))))
    throw new UsageError(`Name a job and one of its stages, or a script.\n${USAGE}`);
  await withWorkspace(undefined, async ({ root, signal }) => {
    const file = join(root, "stage.mjs");
    const node = hasStage ? await stageOf(name, args, file) : await scriptAt(name, args, file);
    const child = spawn(process.execPath, ["--enable-source-maps", ...node], { stdio: "inherit", signal });
    const [code] = await once(child, "close");
    process.exitCode = code ?? 1;
  });
}

async function scriptAt(path: string, args: string[], file: string): Promise<string[]> {
  await bundle(realpathSync(path), "script", file, process.cwd(), true);
  return [file, ...args];
}

async function stageOf(name: string, args: string[], file: string): Promise<string[]> {
  const { job: declared, source, root, builtIn } = await loadJob(name);
  const job = await withSteps(declared);
  const params = typeof job.steps === "function" ? (job.params ?? {}) : undefined;
  const { rest: flags, inputs } = parseStageWords(args);
  const call = {
    params: params ? parseParams(params, splitArguments(flags, { ...taskParams, ...params }).given) : {},
    inputs: inputs ?? Object.fromEntries(Object.keys(job.inputs).map((input) => [input, { columns: [] }])),
  };
  const { stage } = findStage(
    planning(name, () => stepsOf(job, call)),
    args[0],
  );
  if (typeof stage === "function" && source !== undefined) {
    await bundle(source.path, "stages", file, root, true);
    return [file, ...args];
  }
  const script = typeof stage === "string" ? stage : "script" in stage ? stage.script : "";
  if (!SCRIPT_EXTENSION.test(script)) throw new UsageError(`The stage ${args[0]} is a program of its own. Run that.`);
  return builtIn ? [builtScript(script), ...args.slice(1)] : scriptAt(join(root, script), args.slice(1), file);
}
