import { expect, test } from "vitest";
import { query } from "../../../duckdb.ts";
import { bash, CLI, folder, millrace, output } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";

test("DuckDB reads back each cell, in the plainest type that keeps its digits", async () => {
  const cwd = folder();
  const columns = "--text a.b --number long --number double --number decimal --number mixed";
  const input = "é\\t🙂\t9223372036854775807\t0.1\t12345678901234567890.25\t1\n\t\t1e3\t-0.5\tmany\n";
  await output(millrace(`format ${columns} -o out.parquet`, { cwd, input }));
  const file = `'${cwd}/out.parquet'`;
  expect((await query(`describe from ${file}`)).map(([name, type]) => `${name} ${type}`)).toEqual([
    "a.b VARCHAR",
    "long BIGINT",
    "double DOUBLE",
    "decimal DECIMAL(38,2)",
    "mixed VARCHAR",
  ]);
  expect(await query(`from ${file}`)).toEqual([
    ["é\t🙂", "9223372036854775807", 0.1, "12345678901234567890.25", "1"],
    [null, null, 1000, "-0.50", "many"],
  ]);
});

test("a large result goes to stdout in several row groups, the same for any reducers, and an empty one has its columns", async () => {
  const cwd = folder({ input: `k\n${numberedLines(300_000, (i) => `k${i}`)}` });
  const call = `${CLI} run tables/group --input input --by k --count --format parquet`;
  await output(
    bash(`${call} > a --reducers 1 && ${call} --reducers 3 | cmp a - && ${CLI} format --text k -o none.parquet`, {
      cwd,
    }),
  );
  expect(await query(`select count(distinct k), sum(count) from read_parquet('${cwd}/a')`)).toEqual([
    ["300000", "300000"],
  ]);
  expect(await query(`select num_row_groups from parquet_file_metadata('${cwd}/a')`)).toEqual([["2"]]);
  expect(await query(`select count(k) from '${cwd}/none.parquet'`)).toEqual([["0"]]);
});

test("a dictionary that is given up, nulls and statistics, from one thread or many", async () => {
  const row = (i) =>
    `${i % 7 === 0 ? "" : i - 20_000}\t${i < 5000 ? `k${i % 3}` : `long text ${i}`}\t${i % 2 ? "true" : "false"}`;
  const cwd = folder({ lines: numberedLines(60_000, row) });
  const call = `${CLI} format --number n --text k --text b --stored boolean --format parquet < lines`;
  await output(bash(`${call} > a && MILLRACE_FAST_PATHS=resultThreads=forced ${call} | cmp a -`, { cwd }));
  const csv = `read_csv('${cwd}/lines', delim = '\t', header = false)`;
  expect(await query(`select count(*) from (from read_parquet('${cwd}/a') except all from ${csv})`)).toEqual([["0"]]);
  expect(
    await query(`select stats_min_value, stats_max_value, stats_null_count from parquet_metadata('${cwd}/a')`),
  ).toEqual([
    ["-19999", "39999", "8572"],
    [null, null, "0"],
    [null, null, "0"],
  ]);
});

test("a cell that its stored type cannot hold stops the job", async () => {
  const { stderr } = await millrace("format --text n --stored int8 --format parquet", { input: "1\n300\n" });
  expect(stderr).toContain('The column n is of the type int8, which cannot hold "300"');
});

test("a page that does not shrink is stored as it is", async () => {
  const cwd = folder({ lines: numberedLines(9000, (i) => String(Math.sin(i))) });
  await output(bash(`${CLI} format --text x --stored double -o a.parquet < lines`, { cwd }));
  expect(
    await query(`select count(*) from '${cwd}/a.parquet' join read_csv('${cwd}/lines', header = false) on x = column0`),
  ).toEqual([["9000"]]);
  expect(await output(millrace("run tables/group --input a.parquet --distinct x", { cwd }))).toBe("distinct_x\n9000\n");
});

test("text has bounds in the order of its bytes", async () => {
  const cwd = folder();
  await output(millrace("format --text k -o a.parquet", { cwd, input: "abcde\nabcd\néa\nabce\nzzzzz\n" }));
  expect(await query(`select stats_min_value, stats_max_value from parquet_metadata('${cwd}/a.parquet')`)).toEqual([
    ["abcd", "éa"],
  ]);
});
