// `millrace stream`: a hadoop-streaming command line as a plan of one step for the local runner.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { GROUPS } from "../../../lib/protocol/counters.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { refuseChangedFiles } from "../../plan/inputs/inputs.ts";
import type { Plan } from "../../plan/plan.ts";
import { OutputFolder } from "../../result/output-folder.ts";
import { summarize } from "../../run/summary.ts";
import { newContext } from "../../runners/context.ts";
import { runLocal } from "../../runners/local/run-local.ts";
import { counterExcess } from "../../runners/reports/hadoop-limits.ts";
import { Display } from "../../system/display.ts";
import { writeStdout } from "../../system/stdout.ts";
import { withWorkspace } from "../../system/workspace.ts";
import { variablesOf } from "../../tasks/hadoop/setting-names.ts";
import { Commands, warnOfUnreadInput } from "./commands.ts";
import { Conf, REPORTER_PREFIX, userName } from "./conf.ts";
import { findInputs, hadoopSplits, readerOf } from "./inputs.ts";
import { localPath, parseStreamOptions, pathsIn, STREAM_USAGE, type StreamOptions, type Warn } from "./options.ts";
import { StreamOutput } from "./output.ts";
import { StepMaker } from "./step.ts";
import { TaskFolders } from "./task-folder.ts";

/** Linux allows a variable 128 kB, and Hadoop fails beyond that unless it is told to cut. */
const LONGEST_VARIABLE = 30_000;

export async function stream(args: string[]): Promise<void> {
  if (/^(-h|--?help|-info)$/.test(args[0] ?? "")) return writeStdout(STREAM_USAGE);
  const began = performance.now();
  const display = new Display(false);
  const warned = new Set<string>();
  const warn: Warn = (warning) => {
    if (!warned.has(warning)) display.warn(warning);
    warned.add(warning);
  };
  const options = parseStreamOptions(args, warn);
  const conf = new Conf(options, warn);
  const reader = readerOf(options, conf);
  const output = new StreamOutput(options, conf);
  const maker = new StepMaker(options, conf, reader, warn);
  const outputDir = localPath("-output", options.output[0]);
  if (existsSync(outputDir)) throw new UsageError(`-output ${outputDir} already exists. Name a new folder.`);
  const files = await findInputs(options, conf, warn);
  const splits = await hadoopSplits(files, reader, conf);
  const env = jobVariables(options, conf, { files: files.length, maps: splits.length, outputDir });

  await withWorkspace(undefined, async (workspace) => {
    workspace.defer(() => display.clear());
    const folder = new OutputFolder("-output", outputDir, false, files, workspace);
    const folders = new TaskFolders(workspace, warn);
    await folders.ship(options, conf);
    const { map, ...reducing } = maker.pipelines(new Commands(options, conf, folders, warn));
    const sources = [{ from: { input: "input", files }, splits, map, quiet: false }];
    const plan: Plan = {
      name: "stream",
      about: "",
      steps: [{ name: "", sources, ...reducing, single: false, keyFields: 1 }],
      output: { columns: [], sortFields: 0, sorted: false, whenEmpty: [] },
    };
    const context = newContext(plan, workspace, display, () => ({ reducers: maker.reducers, idleReducers: "fail" }));
    const [parts] = await runLocal(plan, context, {
      inPlace: (run) => folders.inPlace(env, run),
      reporterPrefix: conf.get(REPORTER_PREFIX),
    }).catch((error) => Promise.reject(folders.explained(error)));
    refuseChangedFiles(files);
    await output.commit(folder, parts, folders.outputs, workspace.signal);
    warnOfUnreadInput(context);
    const groups = [...context.reports.diagnostics.counters.groups].filter(([group]) => group !== GROUPS.rows);
    const excess = counterExcess(groups.map(([, names]) => names));
    if (excess !== undefined) warn(`The job has ${excess}`);
    summarize(plan, context, { outputDir }, undefined, performance.now() - began);
  });
}

/** Hadoop gives tasks every setting. Those of each task come from the runner. */
function jobVariables(
  options: StreamOptions,
  conf: Conf,
  job: { files: number; maps: number; outputDir: string },
): Record<string, string> {
  const uri = (path: string) => `file:${resolve(localPath("-input", path))}`;
  const variables = variablesOf({
    "mapreduce.job.name": "streamjob.jar",
    "mapreduce.job.queuename": "default",
    "mapreduce.job.user.name": userName(),
    "mapreduce.framework.name": "local",
    "mapreduce.task.timeout": 600_000,
    ...conf.all(),
    "mapreduce.job.maps": job.maps,
    "mapreduce.job.working.dir": uri("."),
    "mapreduce.input.fileinputformat.inputdir": options.input
      .flatMap(pathsIn)
      .map(uri)
      .join()
      .slice(0, LONGEST_VARIABLE),
    "mapreduce.input.fileinputformat.numinputfiles": job.files,
    "mapreduce.output.fileoutputformat.outputdir": uri(job.outputDir),
  });
  const limit = Number(conf.get("stream.jobconf.truncate.limit") ?? -1);
  return limit >= 0
    ? Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, value.slice(0, limit)]))
    : variables;
}
