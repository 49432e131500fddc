// `npm run bench`: each job and the same query in DuckDB, in turn. docs/performance.md has the method and results.

import { mkdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join, resolve } from "node:path";
import { version } from "@duckdb/node-api";
import { param, parseParams } from "../../../lib/job/params.ts";
import { describeFlags, splitArguments } from "../../../lib/task/flags.ts";
import { FAST_PATH_NAMES, withFastPaths } from "../../../lib/tuning/fast-paths.ts";
import type { Case } from "./case.ts";
import { CASES } from "./cases.ts";
import { compareInAnyOrder, compareInOrder } from "./compare.ts";
import { BENCH_FOLDER } from "./datasets.ts";
import { type Measured, measureDuckDb, measureMillrace, median } from "./measure.ts";
import { measureScale } from "./scale.ts";

const FLAGS = {
  runs: param.integer({ about: "how many runs to take the median of", default: 3, min: 1 }),
  size: param.number({ about: "a share of the full sizes", default: 1, min: 0.0001 }),
  scale: param.switch({ about: "measure the stock jobs on every runner at three sizes, and draw the chart" }),
  without: param.list(
    param.choice({
      about: "in place of DuckDB, compare with this fast path off",
      of: FAST_PATH_NAMES,
      placeholder: "PATH",
    }),
  ),
  against: param.optional(
    param.text({
      about: "also run another built checkout in turn, and give this one's share of its time",
      placeholder: "DIR",
    }),
  ),
  help: param.switch({ about: "show this" }),
};

const { given, files: prefixes } = splitArguments(process.argv.slice(2), FLAGS);
const flags = parseParams(FLAGS, given);
const checkout = flags.against && resolve(flags.against);
const size = (rows: number) => Math.ceil(rows * flags.size);

async function measureCase(name: string, asked: Case): Promise<void> {
  const { args, anyOrder, format = "csv" } = asked;
  const [ourFile, theirFile] = ["millrace", "duckdb"].map((file) => join(BENCH_FOLDER, `${file}.${format}`));
  const ourRuns: Measured[] = [];
  const otherRuns: Measured[] = [];
  const theirRuns: Measured[] = [];
  for (let run = 0; run < flags.runs; run++) {
    // The other checkout may lack what a case needs.
    const other = checkout && (await measureMillrace(args, ourFile, checkout).catch(() => undefined));
    if (other) otherRuns.push(other);
    ourRuns.push(await measureMillrace(args, ourFile));
    // A query that takes long is run once.
    const again = run === 0 || theirRuns[0]?.seconds < 20;
    const measured = again ? await measureDuckDb(asked, theirFile) : undefined;
    if (measured) theirRuns.push(measured);
  }
  const [ours, theirs] = [median(ourRuns), median(theirRuns)];
  if (theirRuns.length > 0) await (anyOrder ? compareInAnyOrder : compareInOrder)(ourFile, theirFile);
  const share = otherRuns.length > 0 ? (ours.seconds / median(otherRuns).seconds).toFixed(2) : "failed";
  const against =
    theirRuns.length > 0
      ? [
          theirs.seconds.toFixed(2),
          (ours.seconds / theirs.seconds).toFixed(2),
          ours.megabytes.toFixed(0),
          theirs.megabytes.toFixed(0),
        ]
      : ["over 120", "", ours.megabytes.toFixed(0), ""];
  console.log(`| ${[name, ours.seconds.toFixed(2), ...against, ...(checkout ? [share] : [])].join(" | ")} |`);
  for (const file of [ourFile, theirFile]) rmSync(file, { force: true });
}

/** What each fast path buys: the share of the time without it that it saves. Noise only slows a run, so the quickest counts. */
async function measureWithout(name: string, { args, format = "csv" }: Case): Promise<void> {
  const file = join(BENCH_FOLDER, `millrace.${format}`);
  const settings = ["on", ...flags.without.map((path) => `${path}=off`)];
  const runs = settings.map((): Measured[] => []);
  for (let run = 0; run < flags.runs; run++) {
    for (const [index, setting] of settings.entries())
      runs[index].push(await withFastPaths(setting, () => measureMillrace(args, file)));
  }
  const [on, ...off] = runs.map((each) => Math.min(...each.map(({ seconds }) => seconds)));
  const saved = off.map((seconds) => `${Math.round(100 * (1 - on / seconds))}%`);
  console.log(`| ${[name, on.toFixed(2), ...saved].join(" | ")} |`);
  rmSync(file, { force: true });
}

if (flags.help) {
  console.log(`Usage: npm run bench -- [JOB PREFIX…] [flags]\n\n${describeFlags(FLAGS)}`);
} else {
  mkdirSync(BENCH_FOLDER, { recursive: true });
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, DuckDB ${version()}\n`);
  if (flags.scale) {
    await measureScale(size);
  } else {
    const against =
      flags.without.length > 0
        ? flags.without
        : ["DuckDB s", "ratio", "Millrace MB", "DuckDB MB", ...(checkout ? ["share of the other"] : [])];
    console.log(`| job | Millrace s | ${against.join(" | ")} |\n|---|--:|${"--:|".repeat(against.length)}`);
    for (const [name, make] of CASES) {
      if ((prefixes.length === 0 && !name.startsWith("tenfold")) || prefixes.some((prefix) => name.startsWith(prefix)))
        await (flags.without.length > 0 ? measureWithout : measureCase)(name, make(size));
    }
  }
}
