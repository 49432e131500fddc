import { describe, expect, test } from "vitest";
import { runPipeline } from "../../../pipelines.ts";

describe.concurrent("what tsc would find fails the job, with the operator and the job's line", () => {
  test.each([
    [
      'a.groupBy("k").aggregate({ n: agg.sum("k") })',
      /aggregate: agg.sum\("k"\) takes numbers, but got the text "x".*has k, n\./,
    ],
    ['a.join(a, { on: ["k"] })', /join: both sides have the column n\..*left has k, n/],
    ['a.join(a.map((r) => r), { on: ["k"], broadcast: false })', /join: both sides have the column n\./],
    ["a.map(async (r) => r)", /map takes no async function/],
    ["a.filter((r) => Promise.resolve(false))", /filter: its function returned a promise/],
    ["a.map((r) => { r.k; })", /map: its function returned nothing.*has k, n\./],
    ["a.flatMap((r) => r.k)", /flatMap: its function must return a list.*the text "x"/],
    ['a.map((r) => ({ k: r.k / 2 })).groupBy("k").aggregate({})', /groupBy: the column k is NaN/],
    ['a.map((r) => ({ ...r, at: [new Date()] })).groupBy("k").take(1)', /take: the column at holds a Date/],
    ["a.map((r) => ({ k: r.n / 0 }))", /output.columns: the column k is Infinity/],
    ["inputs.a.lines().distinct()", /distinct: a row must be a plain object here, but got the text "k,n"/],
    [
      'a.groupBy("k").mapGroups((key, rows) => [{ k: rows.length }])',
      /A group's rows are streamed, and have no length/,
    ],
    ['a.join(b, { on: ["k"] }).map(() => ({ k: inputFile() }))', /inputFile\(\) works only/],
    ['a.join(b, { on: ["k"] }).map(() => { throw new BadRow("no"); })', /join: a BadRow \(no\) was thrown after it/],
  ])("%s", async (code, message) => {
    const { exitCode, stderr, stdout } = await runPipeline(`return ${code};`, "k");
    expect({ exitCode, stdout }).toEqual({ exitCode: 1, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr).toContain("jobs/job.ts:5");
  });
});

describe.concurrent("a column that no row has", () => {
  const flags = "--a a.csv --b b.csv -q --split-size 5 --reducers 2";

  test.each([
    ['a.groupBy("key").aggregate({ k: agg.count() })', "3", "groupBy at job.ts:5: no row has the column key"],
    ['a.map((r) => r).sortBy("nn").take(1)', "x", "sortBy at job.ts:5: no row has the column nn"],
    ["a.map(({ n }) => ({ n })).take(1)", '""', "output.columns at job.ts:5: no row has the column k"],
  ])("is a warning in %s", async (code, rows, warning) => {
    const result = await runPipeline(`return ${code};`, "k", { flags });
    expect(result).toMatchObject({ exitCode: 0, rows });
    expect(result.stderr).toContain(warning);
    expect(result.stderr).toMatch(/The rows have (k, )?n\.\n$/);
  });

  test.each([
    ['a.map((r) => (r.n === 2 ? { name: r.k } : {})).groupBy("name").aggregate({})', '"" y'],
    ['a.join(b.filter(() => false), { on: ["k"], type: "left" }).distinct()', '"" "" ""'],
    ['a.filter(() => false).sortBy("nothing")', ""],
  ])("is none in %s", async (code, rows) => {
    expect(await runPipeline(`return ${code};`, "name", { flags })).toMatchObject({ rows, stderr: "" });
  });
});
