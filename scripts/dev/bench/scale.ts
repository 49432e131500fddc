// `npm run bench -- --scale`: the stock jobs on every runner. Each figure is one run.

import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { execa } from "execa";
import { builtScript, CLI_PATH } from "../../plan/package-root.ts";
import { renderSvg } from "../../result/plot/draw.ts";
import { shellWord, shellWords } from "../../system/shell.ts";
import { compareInOrder } from "./compare.ts";
import { BENCH_FOLDER, companies, prices } from "./datasets.ts";
import { type Measured, measure, measureDuckDb, measureMillrace } from "./measure.ts";
import { STOCK_JOBS, type StockJob, stockCase } from "./stock-cases.ts";

const MILLIONS = [5, 10, 21];
const SPLIT_BYTES = 128 * 1024 * 1024;
const [OURS, OTHER] = ["millrace.csv", "other.csv"].map((name) => join(BENCH_FOLDER, name));

const bash = (script: string) => measure(["bash", "-o", "pipefail", "-c", script]);
const node = (...words: string[]) => shellWords([process.execPath, ...words]);

/** Each way writes its answer to OTHER. */
function otherWays(
  job: StockJob,
  file: string,
  uri: string | undefined,
): Record<string, () => Promise<Measured | undefined>> {
  const { args } = stockCase(job, file);
  const baseline = (phase: string) =>
    node("--import", "tsx", join(import.meta.dirname, "baseline.ts"), phase, job, companies());
  return {
    "bare pipe": async () => bash((await execa(process.execPath, [CLI_PATH, "explain", ...args, "-o", OTHER])).stdout),
    DuckDB: () => measureDuckDb(stockCase(job, file), OTHER),
    YARN: async () => (uri ? measureMillrace([...stockCase(job, uri).args, "--runner", "hadoop"], OTHER) : undefined),
    "split2 baseline": () =>
      bash(
        `cat ${shellWord(file)} | ${baseline("map")} | LC_ALL=C sort -S 64M | ${baseline("reduce")} > ${shellWord(OTHER)}`,
      ),
  };
}

/** Puts a file on the cluster that the environment selects, if that has HDFS. The upload is not timed. */
async function upload(file: string): Promise<string | undefined> {
  const { stdout } = await execa("hadoop", ["fs", "-df"], { reject: false });
  const cluster = /^hdfs:\/\/\S+/m.exec(stdout ?? "")?.[0];
  if (cluster === undefined) return undefined;
  await execa("hadoop", ["fs", "-put", "-f", file, `${cluster}/millrace-bench-${basename(file)}`]);
  return `${cluster}/millrace-bench-${basename(file)}`;
}

export async function measureScale(size: (rows: number) => number): Promise<void> {
  const values: { job: string; millions: number; way: string; seconds: number }[] = [];
  console.log(
    "| job | million rows | local runner | bare pipe | DuckDB | YARN | split2 baseline |\n|---|--:|--:|--:|--:|--:|--:|",
  );
  for (const full of MILLIONS) {
    const [millions, file] = [size(full * 1e6) / 1e6, prices(size(full * 1e6))];
    const uri = await upload(file);
    for (const job of STOCK_JOBS) {
      const row = new Map<string, Measured | undefined>([
        ["local runner", await measureMillrace(stockCase(job, file).args, OURS)],
      ]);
      for (const [way, run] of Object.entries(otherWays(job, file, uri))) {
        row.set(way, await run());
        if (row.get(way)) compareInOrder(OURS, OTHER);
      }
      for (const [way, measured] of row) if (measured) values.push({ job, millions, way, seconds: measured.seconds });
      console.log(
        `| ${[job, millions, ...[...row.values()].map((cell) => cell?.seconds.toFixed(1) ?? "")].join(" | ")} |`,
      );
    }
    if (uri) await execa("hadoop", ["fs", "-rm", "-skipTrash", uri]);
  }
  writeFileSync(join(BENCH_FOLDER, "scale.svg"), await chartOf(values));
  await measureStreaming(size(21e6));
  await measureShuffle(size(21e6));
}

async function measureStreaming(rows: number): Promise<void> {
  console.log("\n| top-growth from stdin, million rows | s | MB |\n|--:|--:|--:|");
  for (const copies of [1, 10]) {
    const input = `cat ${shellWords(new Array(copies).fill(prices(rows)))}`;
    const { seconds, megabytes } = await bash(
      `${input} | ${node(CLI_PATH, "run", "stocks/top-growth", "--prices", "-")}`,
    );
    console.log(`| ${(copies * rows) / 1e6} | ${seconds.toFixed(1)} | ${megabytes.toFixed(0)} |`);
  }
}

async function measureShuffle(rows: number): Promise<void> {
  console.log("\n| kB that a mapper emits for 128 MB | grouped | shuffled |\n|---|--:|--:|");
  for (const job of STOCK_JOBS) {
    const script = builtScript(`mappers/stocks/${job === "similar-trends" ? "company-years" : job}.ts`);
    const mapper = node(script, ...stockCase(job, "").args.slice(3));
    const sizes: string[] = [];
    for (const file of [prices(rows), prices(rows, true)]) {
      const { stdout } = await bash(`head -c ${SPLIT_BYTES} ${shellWord(file)} | sed '$d' | ${mapper} | wc -c`);
      sizes.push((Number(stdout) / 1000).toFixed(0));
    }
    console.log(`| ${job} | ${sizes.join(" | ")} |`);
  }
}

function chartOf(values: object[]): Promise<string> {
  return renderSvg({
    title: "Wall time by input size",
    data: { values },
    width: 200,
    height: 240,
    mark: { type: "line", point: true },
    encoding: {
      column: { field: "job", title: null, sort: [...STOCK_JOBS] },
      x: { field: "millions", type: "quantitative", title: "million rows", scale: { zero: false } },
      y: { field: "seconds", type: "quantitative", title: "seconds, log scale", scale: { type: "log" } },
      color: {
        field: "way",
        type: "nominal",
        title: null,
        sort: ["YARN", "split2 baseline", "DuckDB", "bare pipe", "local runner"],
      },
    },
  });
}
