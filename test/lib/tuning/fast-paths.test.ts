// Every fast path against the plain engine. `SEEDS=300 npm test -- fast-paths` tries more jobs.

import { availableParallelism } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FAST_PATH_NAMES, isOn, threshold, withFastPaths } from "../../../lib/tuning/fast-paths.ts";
import { query } from "../../duckdb.ts";
import { bash, folder, millrace, output, ROOT, read, sample } from "../../processes.ts";
import { randomJob } from "../../random-jobs.ts";

const logs = folder({ off: "", forced: "" });
const engine = (mode) => ({ MILLRACE_FAST_PATHS: mode, MILLRACE_FAST_PATHS_LOG: join(logs, mode) });
const enteredWhen = (mode) => [...new Set(read(logs, mode).match(/.+/g))].sort();

const parquet = join(folder({}), "flights.parquet");
await query(`COPY (FROM '${sample("tables/flights.csv")}') TO '${parquet}'`);

describe.concurrent("the same rows and warnings as from the plain engine", () => {
  test.each(Array.from({ length: Number(process.env.SEEDS ?? 20) }, (_, seed) => seed))(
    "random job %i",
    async (seed) => {
      const cwd = folder(randomJob(seed));
      const run = async (mode, layout = "") => {
        const { stdout, stderr, exitCode } = await millrace(`run job --input in -q${layout}`, {
          cwd,
          env: engine(mode),
        });
        return { stdout, stderr, exitCode };
      };
      const plain = await run("off");
      expect(plain).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/(.*\n){5}/) });
      const cut = ` --split-size ${1500 + 100 * (seed % 20)} --reducers ${2 + (seed % 2)}`;
      expect(await run("forced")).toEqual(plain);
      expect(await run("forced", cut)).toEqual(plain);
      if (seed % 3 === 0) expect(await run("off", cut)).toEqual(plain);
      if (seed % 3 === 1) expect(await run("on", cut)).toEqual(plain);
      if (seed % 3 < 2) return;
      const script = await output(millrace("explain job --input in", { cwd }));
      expect(await output(bash(script, { env: engine("forced") }))).toBe(plain.stdout);
    },
  );

  test.each([
    "stocks/similar-trends",
    "yelp/join",
    `${ROOT}/test/jobs/as-pipelines/top-categories.ts --businesses ${sample("yelp/businesses.tsv")}`,
    `tables/join --left ${sample("tables/flights.csv")} --right ${sample("tables/airports.jsonl")} --on origin=code --order left --type full`,
    "tables/group --by origin --min date --max delay --median delay --stddev delay",
    `tables/group --input ${parquet} --by origin --sum delay`,
    `tables/group --input ${folder({ zstd: Buffer.from("KLUv/QRYIQAAeAoxCrbmsB4=", "base64") })} --sum x`,
  ])("%s", async (call) => {
    const run = (mode) => output(millrace(`run ${call}`, { env: engine(mode) }));
    expect(await run("forced")).toBe(await run("off"));
  });
});

test("those runs entered every path when forced, and none when off", () => {
  // One core gets one split. fetchedSplits needs Hadoop, and is forced in fetched-splits.hadoop.test.ts.
  const unreachable = ["fetchedSplits", ...(availableParallelism() > 1 ? [] : ["blindSplits", "resultThreads"])];
  expect(enteredWhen("forced")).toEqual(FAST_PATH_NAMES.filter((name) => !unreachable.includes(name)).sort());
  expect(enteredWhen("off")).toEqual([]);
});

test("settings apply from left to right, and a wrong one is refused", async () => {
  const seen = await withFastPaths("off,packedTotals=forced,keyCache=on", async () => [
    isOn("simdScan"),
    isOn("keyCache"),
    threshold("packedTotals", "afterKeys"),
  ]);
  expect(seen).toEqual([false, true, 2]);
  await expect(withFastPaths("keyCash=off", async () => isOn("keyCache"))).rejects.toThrow("keyCash=off");
});
