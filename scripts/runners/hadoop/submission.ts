// One step as a hadoop-streaming submission. The runner carries it out and `explain` prints it.

import { closeSync, openSync, readSync } from "node:fs";
import { basename } from "node:path";
import type { Split } from "../../../lib/input/read-split.ts";
import type { Form } from "../../../lib/input/rows/form.ts";
import type { Orders } from "../../../lib/task/orders.ts";
import { filesOf, type InputFile, type Plan, type Word } from "../../plan/plan.ts";
import { shellWord } from "../../system/shell.ts";
import type { RunFlags } from "../settings.ts";
import { literalGlob } from "./client.ts";
import { pathOfUri } from "./cluster-files.ts";
import { mapScript, pipelineText, reduceScript } from "./task-scripts.ts";

/** The whole line is the sort key, so a reducer sees what `LC_ALL=C sort` would give it, and no tab is added. */
const WHOLE_LINES = ["stream.map.output", "stream.reduce.input", "stream.reduce.output"].map(
  (key) => `${key}=keyonlytext`,
);

const BYTES_PER_REDUCER = 1024 ** 3;

export type Shipped = Exclude<Word, string> | { script: string };

/** How a step's files are cut: the forms of those that may be, and the least size of a split. */
export interface Cutting {
  forms: Map<InputFile, Form>;
  splitSize: number;
}

export interface Submission {
  /** By the name that tasks see. */
  shipped: Map<string, Shipped>;
  /** Given the word for the list of shipped files, the arguments after the jar. */
  args(files: string, output: string, audit?: boolean): string[];
}

export interface Upload {
  file: InputFile;
  /** Under the scratch folder. Plain names spare Hadoop the user's commas, brackets and spaces. */
  path: string;
}

export function uploadsOf(plan: Plan): Upload[] {
  const uploads = plan.steps.flatMap(({ sources }) =>
    sources.flatMap(({ from }) =>
      "files" in from ? from.files.flatMap((file, index) => uploadOf(from.input, file, index) ?? []) : [],
    ),
  );
  return [...new Map(uploads.map((upload) => [upload.path, upload])).values()];
}

function uploadOf(input: string, file: InputFile, index: number): Upload | undefined {
  return file.kind === "remote" ? undefined : { file, path: `in/${input}/${index}${isGzip(file) ? ".gz" : ""}` };
}

/** Hadoop goes by the name, and never splits such a file. */
export function isGzip({ kind, path }: InputFile): boolean {
  if (kind !== "local") return path.endsWith(".gz");
  const magic = Buffer.alloc(2);
  const fd = openSync(path, "r");
  readSync(fd, magic, 0, 2, 0);
  closeSync(fd);
  return magic[0] === 0x1f && magic[1] === 0x8b;
}

export function stepFolder(scratch: string, step: number): string {
  return `${scratch}/step-${step + 1}`;
}

export function submissionOf(
  plan: Plan,
  index: number,
  scratch: string,
  cutting: Cutting,
  flags: RunFlags,
): Submission {
  const step = plan.steps[index];
  const shipped = new Map<string, Shipped>();
  const names = new Map<string, string>();
  const ship = (word: Exclude<Word, string>) => {
    const source = "file" in word ? word.file : "side" in word ? word.side.path : `step-${word.step + 1}`;
    const name =
      names.get(source) ??
      `${names.size}-${basename(source)
        .replace(/[^\w.-]/g, "_")
        .slice(-60)}`;
    names.set(source, name);
    shipped.set(name, word);
    return name;
  };
  const node = flags.shipNode ? `./${ship({ file: flags.node ?? process.execPath })}` : (flags.node ?? "node");

  const inputs = new Set<string>();
  const routes = new Map<string, string[]>();
  const inScratch = (path: string) => `*/${shellWord(`${basename(scratch)}/${path}`)}`;
  for (const [source, { from, map, quiet }] of step.sources.entries()) {
    const route = (pattern: string, split: Omit<Split, "start">) => {
      const rank: Orders["rank"] = step.keepsOrder ? [source, split.file ?? 0] : undefined;
      const orders: Orders = {
        rank,
        splits: [{ ...split, start: -1 }],
        quiet,
        allBadRows: flags.rejects !== undefined,
      };
      routes.set(pattern, [...(routes.get(pattern) ?? []), pipelineText(map, orders, ship)]);
    };
    if ("step" in from) {
      inputs.add(literalGlob(stepFolder(scratch, from.step)));
      route(`${inScratch(`step-${from.step + 1}`)}/*`, { name: `step ${from.step + 1}'s output` });
      continue;
    }
    for (const [position, file] of from.files.entries()) {
      const upload = uploadOf(from.input, file, position);
      inputs.add(literalGlob(upload ? `${scratch}/in/${from.input}` : file.path));
      const pattern = upload ? inScratch(upload.path) : shellWord(pathOfUri(file.path));
      route(pattern, {
        name: file.id,
        form: cutting.forms.get(file),
        saved: file.saved,
        origin: file.origin,
        file: file.rank,
      });
    }
  }

  const commands = ["-mapper", "bash map.sh"];
  shipped.set("map.sh", { script: mapScript(node, routes) });
  for (const [option, name, programs] of [
    ["-combiner", "combine.sh", step.combine],
    ["-reducer", "reduce.sh", step.reduce],
  ] as const) {
    if (programs.length === 0) continue;
    shipped.set(name, { script: reduceScript(node, pipelineText(programs, {}, ship)) });
    commands.push(option, `bash ${name}`);
  }

  const reducers = step.reduce.length === 0 ? 0 : step.single ? 1 : (flags.reducers ?? defaultReducers(plan));
  const settings = [
    `mapreduce.job.name=${plan.name} ${index + 1}/${plan.steps.length}`,
    ...flags.define,
    // These come after the user's, since the result depends on them.
    ...WHOLE_LINES,
    `mapreduce.partition.keypartitioner.options=-k1,${step.keyFields}`,
    // Lines end at LF alone, so that a CR inside a quoted cell reaches the mapper.
    "textinputformat.record.delimiter=\n",
    // YARN cuts splits of this size when asked for very many; local mode goes by its block size.
    `mapreduce.input.fileinputformat.split.minsize=${cutting.splitSize}`,
    `fs.local.block.size=${cutting.splitSize}`,
    "mapreduce.job.maps=1000000",
    "mapreduce.output.fileoutputformat.compress=false",
  ];
  return {
    shipped,
    args: (files, output, audit) => [
      ...settings.flatMap((setting) => ["-D", setting]),
      ...["-files", files],
      ...[...inputs].flatMap((input) => ["-input", input]),
      ...["-output", output],
      ...(audit ? ["-mapper", "bash map.sh audit"] : commands),
      ...["-partitioner", "org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner"],
      ...["-numReduceTasks", String(audit ? 0 : reducers)],
    ],
  };
}

function defaultReducers(plan: Plan): number {
  const bytes = plan.steps.flatMap(({ sources }) => sources.flatMap(filesOf)).reduce((sum, file) => sum + file.size, 0);
  return Math.min(Math.max(Math.round(bytes / BYTES_PER_REDUCER), 1), 999);
}
