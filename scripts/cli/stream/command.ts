// `millrace stream`: a hadoop-streaming command line as a plan of one step for the local runner.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../../lib/values/errors.ts";
import { findFiles, isUri } from "../../plan/inputs.ts";
import type { InputFile, Plan, PlannedStep, Program } from "../../plan/plan.ts";
import { foreignProgram, taskProgram } from "../../plan/programs.ts";
import type { Conversion } from "../../plan/tasks/stream-conversion.ts";
import { OutputFolder } from "../../result/output-folder.ts";
import { summarize, warn } from "../../run/summary.ts";
import { newContext } from "../../runners/context.ts";
import { runLocal } from "../../runners/local/run-local.ts";
import { Display } from "../../system/display.ts";
import { writeStdout } from "../../system/stdout.ts";
import { withWorkspace } from "../../system/workspace.ts";
import { assignment, commandWords, parseStreamOptions, pathsIn, STREAM_USAGE, type StreamOptions } from "./options.ts";
import { type StreamSettings, streamSettings } from "./settings.ts";
import { fillTaskFolder } from "./task-folder.ts";

export async function stream(args: string[]): Promise<void> {
  if (/^(-h|--?help|-info)$/.test(args[0] ?? "")) return writeStdout(STREAM_USAGE);
  const began = performance.now();
  const options = parseStreamOptions(args);
  const settings = streamSettings(options);
  const outputDir = localPath("-output", options.output[0]);
  if (existsSync(outputDir)) throw new UsageError(`-output ${outputDir} already exists. Name a new folder.`);
  const files: InputFile[] = [];
  for (const path of options.input.flatMap((list) => (existsSync(list) ? [list] : pathsIn(list)))) {
    for (const file of await findFiles("-input", localPath("-input", path), undefined)) {
      if (!/[*?[{]/.test(path) && file.below?.includes("/")) {
        throw new UsageError(`-input ${path} holds folders, and Hadoop fails on those. Name the files with a glob.`);
      }
      files.push({ ...file, id: `input/${files.length}` });
    }
  }

  const display = new Display(false);
  const env = { ...settings.env };
  for (const [name, value] of options.cmdenv.map((text) => assignment("-cmdenv", text))) {
    env[name] = value.split(" ")[0];
    if (env[name] !== value)
      display.warn(`Hadoop ends a -cmdenv value at its first space, so ${name} is ${env[name]}.`);
  }
  await withWorkspace(undefined, async (workspace) => {
    workspace.defer(() => display.clear());
    const folder = new OutputFolder("-output", outputDir, false, files, workspace);
    const cwd = workspace.folder("task");
    fillTaskFolder(cwd, options, display);
    const plan: Plan = {
      name: "stream",
      about: "",
      steps: [stepOf(options, settings, files, cwd)],
      output: { columns: [], sortFields: 0, sorted: false, whenEmpty: [] },
    };
    const context = newContext(plan, workspace, display, () => ({ reducers: settings.reducers }));
    const [parts] = await runLocal(plan, context, { env, cwd });
    folder.commit(parts, "");
    warn(context, undefined);
    summarize(plan, context, { outputDir }, undefined, performance.now() - began);
  });
}

function localPath(flag: string, path: string): string {
  const local = path.replace(/^file:(\/\/)?/, "");
  if (isUri(local)) throw new UsageError(`${flag} ${path} is on a cluster, but stream runs on this machine's files.`);
  return local;
}

function stepOf(options: StreamOptions, settings: StreamSettings, files: InputFile[], cwd: string): PlannedStep {
  const convert = (from: Conversion["from"], to: Conversion["to"]) =>
    taskProgram("stream-fields", "--conversion", JSON.stringify({ from, to }));
  const command = (option: "mapper" | "combiner" | "reducer"): Program => {
    const [text] = options[option];
    const [program, ...words] = commandWords(text);
    if (program === undefined || /^(org\.apache\.\S+|aggregate)$/.test(program)) {
      throw new UsageError(`stream does not honour -${option} ${text}. Give a command, such as cat.`);
    }
    const shipped = !program.includes("/") && existsSync(join(cwd, program));
    return foreignProgram(text, [shipped ? `./${program}` : program, ...words]);
  };
  const { mapOutput, reduceOutput, shuffle } = settings;
  const toParts = { joiner: settings.outputJoiner };
  const reducing = (option: "combiner" | "reducer", to: Conversion["to"]) => [
    convert("shuffle", { joiner: settings.reduceJoiner }),
    command(option),
    convert(reduceOutput, to),
  ];

  const [reducer = ".IdentityReducer"] = options.reducer;
  const mapOnly = settings.reducers === 0 || reducer === "NONE";
  const map = [
    taskProgram("relay", "--open", "bytes"),
    command("mapper"),
    convert(mapOutput, mapOnly ? toParts : shuffle),
  ];
  const step = {
    name: "",
    sources: [{ from: { input: "input", files }, map, quiet: false }],
    single: false,
    keyFields: 1,
  };
  if (mapOnly) return { ...step, combine: [], reduce: [] };
  return {
    ...step,
    combine: options.combiner.length > 0 ? reducing("combiner", shuffle) : [],
    reduce: reducer.endsWith(".IdentityReducer") ? [convert("shuffle", toParts)] : reducing("reducer", toParts),
  };
}
