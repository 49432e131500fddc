// The first program of every map task on a cluster. Hadoop runs one mapper command for a whole step, but a step may
// have several sources, each with its own mapper. This looks the task's file up in routes.json, fetches a combined
// split's bytes, and prints a line of bash for each mapper to start:
//
//     orders='…/config-0' mapreduce_map_input_file='hdfs:///sales.csv' … source_0 || return
//
// For a piped split that line begins with another start of this program, which prints the split's bytes.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { iterableSource } from "../../../lib/input/bytes/source.ts";
import { param } from "../../../lib/job/params.ts";
import { sortable } from "../../../lib/lines/codec/sortable.ts";
import { CONFIG_VARIABLE, PLACE_VARIABLE, SPLIT_VARIABLES } from "../../../lib/protocol/environment.ts";
import { parseRoutes } from "../../../lib/protocol/routes.ts";
import type { Split } from "../../../lib/protocol/splits.ts";
import { currentTask, script } from "../../../lib/task/script.ts";
import { JobError } from "../../../lib/values/errors.ts";
import { partsOfUri } from "./paths.ts";
import { fetchRanges, printRange, type Shell } from "./ranges.ts";
import { routeKey, routeOf } from "./routes.ts";
import { variablesOf } from "./setting-names.ts";

const { work, print } = script(
  "Reads routes.json as a map task begins. Fetches what Hadoop does not pass, and emits the lines of bash that start its mappers.",
  {
    work: param.text({ about: "the task's own folder; the words after -- stand for `hadoop fs`" }),
    print: param.switch({ about: "print the piped split's bytes instead" }),
  },
);
const { output, files: command, reads } = currentTask();
// Its stdin is left to the mappers.
reads.hasInput = true;

const shell: Shell = async (args, read) => {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    stdio: ["ignore", read ? "pipe" : "inherit", "pipe"],
  });
  const { stdout, stderr } = child;
  const [said, [code]] = await Promise.all([
    stderr ? text(stderr) : "",
    once(child, "close"),
    stdout && read?.(iterableSource(stdout)).finally(() => stdout.destroy()),
  ]);
  return code === 0
    ? undefined
    : said
        .split("\n")
        .filter((line) => !/^\s|^$| (INFO|WARN) /.test(line))
        .slice(0, 10);
};

const routes = parseRoutes(readFileSync("routes.json", "utf8"));
const hadoopsName = process.env[SPLIT_VARIABLES.file] ?? "";
const route = routeOf(hadoopsName, routes);
if (route === undefined)
  throw new JobError(
    `Hadoop gave a task ${hadoopsName}, which is not among the step's inputs. ${hadoopsName.includes("?") ? "If the path has an accent, give tasks a UTF-8 locale that the workers have: -D mapreduce.map.env.LC_ALL=en_US.UTF-8" : "Check the cluster's input settings."}`,
  );

const { mapperRuns, combined, piped } = route;
// The runner may know its scratch folder only by a relative path. The split's file lies in there, and Hadoop names it in full.
const inFull = (uri: string) =>
  partsOfUri(uri).store === ""
    ? hadoopsName.slice(0, hadoopsName.lastIndexOf(routes.run)) + routeKey(uri, routes.run)
    : uri;
if (piped && print) {
  await printRange({ ...piped, uri: inFull(piped.uri) }, shell, work);
  process.exit();
}
if (combined)
  await fetchRanges(
    combined.ranges.map((range) => ({ ...range, uri: inFull(range.uri) })),
    combined.files.map((file) => ({ ...file, path: join(work, file.path) })),
    shell,
    work,
  );
// A pipe can be read only once.
const input = combined ? "/dev/null" : mapperRuns.length > 1 ? join(work, "stdin") : undefined;
if (input !== undefined && !combined) await pipeline(process.stdin, createWriteStream(input));

const hadoopsStart = routes.byKey["*"] ? 0 : Number(process.env[SPLIT_VARIABLES.start] ?? 0);
const located = (split: Split): Split =>
  split.path === undefined
    ? { ...split, start: piped ? split.start : hadoopsStart }
    : { ...split, path: join(work, split.path) };
const quoted = (word: string | number) => `'${String(word).replaceAll("'", "'\\''")}'`;
const again = [process.execPath, ...process.execArgv, process.argv[1], "--print", ...process.argv.slice(2)];
const printing = piped ? `${CONFIG_VARIABLE}={} logged map.sh ${again.map(quoted).join(" ")} < /dev/null | ` : "";

for (const [index, { source, name = hadoopsName, ...mapperRun }] of mapperRuns.entries()) {
  const splits = mapperRun.splits?.map(located);
  const probes = mapperRun.probes?.map((probe) => ({ ...probe, split: located(probe.split) }));
  const { file = 0, start, end, path } = splits?.[0] ?? probes?.[0].split ?? { start: 0 };
  const config = join(work, `config-${index}`);
  writeFileSync(config, JSON.stringify({ ...routes.config[source], splits, probes }));
  const size = piped?.span[1] ?? combined?.files.find((held) => join(work, held.path) === path)?.size;
  const variables = {
    // Saved scripts read the config's path from this variable.
    orders: config,
    ...variablesOf({
      "mapreduce.map.input.file": name,
      ...(size !== undefined && {
        "mapreduce.map.input.start": start,
        "mapreduce.map.input.length": (end ?? size) - start,
      }),
    }),
    [PLACE_VARIABLE]: [source, file, start].map(sortable).join(""),
  };
  const words = Object.entries(variables).map(([variable, value]) => `${variable}=${quoted(value)}`);
  output.write(
    `${printing}${words.join(" ")} source_${source}${input === undefined ? "" : ` < ${quoted(input)}`} || return`,
  );
}
