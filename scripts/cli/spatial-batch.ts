// The command line of the Spark course template that the spatial jobs replace.

import { readFileSync, writeFileSync } from "node:fs";
import { flagOf, type Given, parseParams } from "../../lib/job/params.ts";
import { describeFlags, splitArguments } from "../../lib/task/flags.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { findFiles, isUri } from "../plan/inputs/inputs.ts";
import { findJob } from "../plan/jobs/catalog.ts";
import type { InputFile } from "../plan/plan.ts";
import { outputParams } from "../result/output-flags.ts";
import { OutputFolder } from "../result/output-folder.ts";
import type { JobCall } from "../run/call.ts";
import { runJob } from "../run/run-job.ts";
import { hadoopParams, readerParams, runParams } from "../runners/settings.ts";
import { writeStdout } from "../system/stdout.ts";
import { withWorkspace } from "../system/workspace.ts";

/** Each query's job, and the flags that its words stand for. The older form has them in this order, twice. */
const QUERIES = new Map([
  ["rangequery", { job: "spatial/range", words: ["points", "rect"] }],
  ["rangejoinquery", { job: "spatial/range-join", words: ["points", "rects"] }],
  ["distancequery", { job: "spatial/distance", words: ["points", "center", "distance"] }],
  ["distancejoinquery", { job: "spatial/distance-join", words: ["left", "right", "distance"] }],
]);
const OLDER_FORM_WORDS = 20;

const FLAGS = { force: outputParams.force, ...runParams, ...readerParams, ...hadoopParams };

const USAGE = `Usage: millrace spatial-batch OUT QUERY… [flags]

Query i, from 0, writes the folder OUT<i>, whose part file holds the query's name and its count.
${[...QUERIES].map(([name, { words }]) => `  ${name} ${words.join(" ").toUpperCase()}`).join("\n")}
The older form has no names: OUT, then the words of those four queries in that order, twice.
`;

function parseQueries(words: string[]) {
  const isOlderForm = words.length === OLDER_FORM_WORDS && !QUERIES.has(words[0].toLowerCase());
  const implied = isOlderForm ? [...QUERIES.keys(), ...QUERIES.keys()] : [];
  const queries: { name: string; job: string; own: Given }[] = [];
  for (const rest = [...words]; rest.length > 0; ) {
    const name = implied.shift() ?? rest.splice(0, 1)[0];
    const query = QUERIES.get(name.toLowerCase());
    if (query === undefined) throw new UsageError(`${name} is not a query.\n${USAGE}`);
    if (rest.length < query.words.length) throw new UsageError(`${name} needs ${query.words.length} words.\n${USAGE}`);
    const own = Object.fromEntries(query.words.map((flag) => [flag, rest.splice(0, 1)]));
    queries.push({ name: name.toLowerCase(), job: query.job, own: { ...own, count: [""] } });
  }
  return queries;
}

export async function spatialBatch(args: string[]): Promise<void> {
  if (args.includes("--help") || args[0] === "-h") return writeStdout(`${USAGE}\nFlags:\n${describeFlags(FLAGS)}`);
  const { given, files } = splitArguments(args, FLAGS);
  const [out, ...words] = files;
  const { force, tmpDir } = parseParams(FLAGS, given);
  if (words.length === 0) throw new UsageError(`Name an output and at least one query.\n${USAGE}`);
  if (isUri(out)) throw new UsageError(`${out} is on a cluster, but spatial-batch writes its counts on this machine.`);

  // Every query is looked over before the first runs, and no folder is written until the last has.
  const queries: (Pick<JobCall, "found" | "own"> & { name: string })[] = [];
  const inputs: InputFile[] = [];
  for (const query of parseQueries(words)) {
    const found = await findJob(query.job);
    parseParams(found.job.params ?? {}, query.own);
    for (const flag of Object.keys(found.job.inputs)) {
      for (const value of query.own[flag]?.filter((path) => !isUri(path)) ?? []) {
        inputs.push(...(await findFiles(flagOf(flag), value, undefined)).map((file) => ({ ...file, id: file.name })));
      }
    }
    queries.push({ ...query, found });
  }
  await withWorkspace(tmpDir, async (workspace) => {
    const folders = queries.map((_, index) => new OutputFolder("The output", out + index, force, inputs, workspace));
    const parts: string[] = [];
    for (const { name, found, own } of queries) {
      const part = workspace.path("count");
      await runJob({ found, own, general: { ...given, output: [part] } });
      writeFileSync(part, readFileSync(part, "utf8").replace("count", name));
      parts.push(part);
    }
    for (const [index, folder] of folders.entries()) folder.commit([parts[index]], "");
  });
}
