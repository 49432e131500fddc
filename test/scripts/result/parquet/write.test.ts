import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { bash, CLI, folder, millrace, output } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";

const duckdb = await (await DuckDBInstance.create()).connect();
const query = async (sql) => (await duckdb.runAndReadAll(sql)).getRowsJson();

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
