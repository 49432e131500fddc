// DuckDB as a second implementation.

import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { folder, millrace, output, rowsOf } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";

const random = new Random(21);
const key = () => random.pick(["a", "b", '"c,d"', "007", "7", "__proto__", "é", "", '"x\ny"']);
const cwd = folder({
  "left.csv": `k1,k2,amount,word\n${numberedLines(300, () => [key(), key(), random.next() < 0.2 ? "" : (random.below(99999) - 500) / 100, key()].join())}`,
  "right.csv": `k2,label,k1\n${numberedLines(60, (i) => [key(), `label ${i}`, key()].join())}`,
});
const from = (name) => `read_csv('${join(cwd, name)}', all_varchar = true, header = true)`;

async function expectSameRows(args, sql) {
  const connection = await (await DuckDBInstance.create()).connect();
  const theirs = (await connection.runAndReadAll(sql))
    .getRowsJson()
    .map((row) => row.map((cell) => String(cell ?? "")));
  const ours = rowsOf(await output(millrace(`run ${args} --split-size 2k --reducers 3`, { cwd })));
  expect(ours.length).toBeGreaterThan(0);
  expect(ours.map((row) => JSON.stringify(row)).sort()).toEqual(theirs.map((row) => JSON.stringify(row)).sort());
}

test.each(["inner", "left", "right", "full"])("tables/join --type %s", (type) =>
  expectSameRows(
    `tables/join --left left.csv --right right.csv --on k1,k2 --type ${type}`,
    `SELECT * FROM ${from("left.csv")} l ${type} JOIN ${from("right.csv")} r USING (k1, k2)`,
  ),
);

test.each([
  ["--by k1 --by k2 --count --distinct word", "k1, k2, count(*), count(DISTINCT word)"],
  ["--by k1 --distinct k1", "k1, count(DISTINCT k1)"],
  ["--distinct amount", "count(DISTINCT amount)"],
])("tables/group %s", (flags, select) =>
  expectSameRows(`tables/group --input left.csv ${flags}`, `SELECT ${select} FROM ${from("left.csv")} GROUP BY ALL`),
);

test.each([["k1", "k2"], ["k1"], []].map((by) => [by]))("tables/group by %j", (by) =>
  expectSameRows(
    `tables/group --input left.csv ${by.map((name) => `--by ${name} `).join("")}--count --sum amount --mean amount --min amount --max amount --distinct word,amount --median amount --stddev amount`,
    `SELECT ${by.map((name) => `${name}, `).join("")} count(*), sum(n)::DOUBLE, round(avg(n) + 1e-10, 6)::DECIMAL(18, 6),
       min(n)::DOUBLE, max(n)::DOUBLE, count(DISTINCT word), count(DISTINCT amount),
       median(n::DOUBLE)::DECIMAL(18, 6), stddev(n)::DECIMAL(18, 6)
     FROM (SELECT *, amount::DECIMAL(18, 2) AS n FROM ${from("left.csv")}) GROUP BY ALL`,
  ),
);
