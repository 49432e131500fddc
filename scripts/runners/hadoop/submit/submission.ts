// One step as a hadoop-streaming submission. The runner carries it out and `explain` prints it.

import { basename } from "node:path";
import type { Routes } from "../../../../lib/protocol/routes.ts";
import type { TaskConfig } from "../../../../lib/protocol/task-config.ts";
import type { Plan, Word } from "../../../plan/plan.ts";
import { helperFile, taskProgram } from "../../../plan/steps/helper-programs.ts";
import { literalGlob } from "../../../tasks/hadoop/paths.ts";
import { allNamesOf } from "../../../tasks/hadoop/setting-names.ts";
import { settingsXml } from "../../../tasks/hadoop/settings-xml.ts";
import { configFor } from "../../task-config.ts";
import type { Cluster } from "../client/cluster.ts";
import { UTF8_LOCALES } from "../client/locale.ts";
import { type JobInput, readsOneStep } from "../inputs/job-input.ts";
import { enforcedSettings, PARTITIONER } from "./enforced-settings.ts";
import { type JobPurpose, mapScript, pipelineText, reduceScript, type Setup, type TaskWord } from "./task-scripts.ts";

/** More inputs than this go in a file, since a command line has a limit. */
const MOST_INPUTS = 20;

/** A container has no locale unless its node manager does, and its JVM then cannot spell a path with an accent. */
const LOCALE_SETTINGS = ["mapreduce.map.env", "mapreduce.reduce.env", "yarn.app.mapreduce.am.env"].map(
  (name) => `${name}.LC_ALL=${UTF8_LOCALES[0]}`,
);

export type Shipped = Exclude<Word, string> | { text: string };

export interface Request {
  plan: Plan;
  index: number;
  jobInput: JobInput;
  splitSize: number;
  reducers: number;
  /** It is so small that its tasks may run within its master's container. */
  isSmall: boolean;
  mode: JobPurpose;
  output: string;
}

export interface Submission {
  /** By the name that tasks see. */
  shipped: Map<string, Shipped>;
  /** Where failed tasks leave their last words. */
  lastWords: string;
  /** The arguments after the jar, given the folder that holds the shipped files. */
  args(folder: string): string[];
}

export function submissionOf(request: Request, cluster: Cluster, hadoop: string): Submission {
  const { plan, index, jobInput, splitSize, mode, output } = request;
  const { flags } = cluster;
  const step = plan.steps[index];
  const reducers = mode === "map" ? request.reducers : 0;
  const shipped = new Map<string, Shipped>();
  const names = new Map<string, string>();
  const taskWord: TaskWord = (word) => {
    if (typeof word === "string") return word;
    const source = "file" in word ? word.file : "side" in word ? word.side.path : `step-${word.step + 1}`;
    const name =
      names.get(source) ??
      `${names.size}-${basename(source)
        .replace(/[^\w.-]/g, "_")
        .slice(-60)}`;
    names.set(source, name);
    shipped.set(name, word);
    return `./${name}`;
  };
  const enforced = enforcedSettings(step.keyFields, reducers, reducers > 0 && step.combine.length > 0);
  const node = flags.shipNode ? taskWord({ file: flags.node ?? process.execPath }) : (flags.node ?? "node");
  const setup: Setup = { node, hadoop, enforced, lastWords: `${cluster.newPath("said")}-` };

  const mappers = step.sources.map(({ map, quiet }) => {
    const config: TaskConfig = { quiet, allBadRows: flags.rejects !== undefined, endsStep: step.reduce.length === 0 };
    // Lines that pass as they are must still be counted, if they end the step.
    const programs =
      map.length === 0 && config.endsStep
        ? [taskProgram("line-adapter")]
        : map.slice(0, mode === "probe" ? 1 : undefined);
    return {
      text: pipelineText(programs, config, taskWord, true),
      first: programs.length > 0 ? configFor(programs, 0, config, taskWord) : {},
    };
  });
  const routes: Routes = { run: cluster.runName, config: mappers.map(({ first }) => first), byKey: jobInput.byKey };
  const router = taskWord({ file: helperFile("cluster-task") });
  shipped.set("routes.json", { text: `${JSON.stringify(routes)}\n` });
  shipped.set("map.sh", {
    text: mapScript(
      setup,
      router,
      mappers.map(({ text }) => text),
      mode,
    ),
  });
  const commands = ["-mapper", "bash map.sh"];
  for (const role of ["combine", "reduce"] as const) {
    if (step[role].length === 0 || reducers === 0) continue;
    const pipeline = pipelineText(step[role], { endsStep: role === "reduce" }, taskWord);
    shipped.set(`${role}.sh`, { text: reduceScript(setup, role === "reduce" ? role : "map", pipeline) });
    commands.push(`-${role}r`, `bash ${role}.sh`);
  }

  const inputs = [...jobInput.inputs];
  const listed = inputs
    .splice(MOST_INPUTS)
    .map((input) => input.replace(/[\\*?[\]{}]/g, "\\$&").replace(/[\\,]/g, "\\$&"));
  if (listed.length > 0)
    shipped.set("inputs.xml", { text: settingsXml({ "mapreduce.input.fileinputformat.inputdir": listed.join() }) });
  const hasAccents = /[^\0-~]/.test(JSON.stringify([routes, [...jobInput.inputs], output]));
  const settings = [
    `mapreduce.job.name=${plan.name} ${index + 1}/${plan.steps.length}${mode === "map" ? "" : ` ${mode}`}`,
    `mapreduce.job.tags=${cluster.runName}`,
    ...(jobInput.stores.size > 0 ? [`mapreduce.job.hdfs-servers=\${fs.defaultFS},${[...jobInput.stores]}`] : []),
    ...(request.isSmall ? ["mapreduce.job.ubertask.enable=true"] : []),
    ...(hasAccents ? LOCALE_SETTINGS : []),
    ...flags.define,
    ...enforced.flatMap(({ names: all, value, derived }) =>
      value === undefined || derived ? [] : all.map((name) => `${name}=${value}`),
    ),
    // YARN cuts splits of this size when asked for very many; local mode goes by its block size.
    ...[...allNamesOf("mapreduce.input.fileinputformat.split.minsize"), "fs.local.block.size"].map(
      (name) => `${name}=${splitSize}`,
    ),
    ...allNamesOf("mapreduce.job.maps").map((name) => `${name}=1000000`),
    ...(readsOneStep(step) ? [`mapreduce.input.fileinputformat.split.maxsize=${splitSize}`] : []),
    // The client is to print why each failed task failed.
    "mapreduce.client.output.filter=FAILED",
  ];
  return {
    shipped,
    lastWords: setup.lastWords,
    args: (folder) => [
      ...(listed.length > 0 ? ["-conf", `${folder}/inputs.xml`] : []),
      ...settings.flatMap((setting) => ["-D", setting]),
      ...["-files", [...shipped.keys()].flatMap((name) => (name === "inputs.xml" ? [] : [`${folder}/${name}`])).join()],
      ...inputs.flatMap((input) => ["-input", literalGlob(input)]),
      ...(readsOneStep(step) ? ["-inputformat", "org.apache.hadoop.mapred.lib.CombineTextInputFormat"] : []),
      ...["-output", output, ...commands, "-partitioner", PARTITIONER, "-numReduceTasks", String(reducers)],
    ],
  };
}
