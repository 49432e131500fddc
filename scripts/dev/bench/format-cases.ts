// One question, asked of the same table in other files. And one result, written as Parquet.

import { execFileSync } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { type Case, literal, type Size } from "./case.ts";
import * as data from "./datasets.ts";
import { GENERAL_CASES } from "./general-cases.ts";

const ROWS = 10_000_000;

/** How each file's name ends, how DuckDB writes it, and its share of the rows. */
const FORMATS: Record<string, [ending: string, how: string, share: number]> = {
  "small CSV": ["small.csv", "FORMAT csv", 0.001],
  "quoted CSV": ["quoted.csv", "FORMAT csv, FORCE_QUOTE *", 1],
  gzip: ["csv.gz", "FORMAT csv, COMPRESSION gzip", 0.5],
  zstd: ["csv.zst", "FORMAT csv, COMPRESSION zstd", 0.5],
  "JSON Lines": ["jsonl", "FORMAT json", 0.5],
  Parquet: ["parquet", "FORMAT parquet", 1],
};

function converted(source: string, ending: string, how: string, select: string): string {
  const path = source.replace(/csv$/, ending);
  if (existsSync(path)) return path;
  const copy = `COPY (${select.replace("SOURCE", literal(source))}) TO ${literal(`${path}.new`)} (${how})`;
  execFileSync(process.execPath, ["--import", "tsx", join(import.meta.dirname, "duckdb-query.ts"), copy]);
  renameSync(`${path}.new`, path);
  return path;
}

function reading([ending, how, share]: (typeof FORMATS)[string]) {
  return (size: Size): Case => {
    const path = converted(data.events(size(ROWS)), ending, how, `FROM SOURCE LIMIT ${size(share * ROWS)}`);
    return {
      args: ["tables/group", "--input", path, ..."--by shop --sum items --max amount".split(" ")],
      sql: `SELECT shop, sum(items), max(amount) FROM ${literal(path)} GROUP BY ALL`,
      anyOrder: true,
    };
  };
}

/** A tenth of a file that is in the order of its minutes. */
function someMinutes(size: Size): Case {
  const path = converted(data.events(size(ROWS)), "ordered.parquet", "FORMAT parquet", "FROM SOURCE ORDER BY minutes");
  return {
    args: [join(import.meta.dirname, "own-jobs", "early-pipeline.ts"), "--input", path],
    sql: `SELECT shop, sum(items) FROM ${literal(path)} WHERE minutes BETWEEN 0 AND 5 GROUP BY ALL`,
    anyOrder: true,
  };
}

function writing(name: string) {
  const make = new Map(GENERAL_CASES).get(name) as (size: Size) => Case;
  return (size: Size): Case => ({ ...make(size), format: "parquet" });
}

export const FORMAT_CASES: [string, (size: Size) => Case][] = [
  ...Object.entries(FORMATS).map(([name, format]): (typeof FORMAT_CASES)[number] => [
    `format/${name}`,
    reading(format),
  ]),
  ["format/Parquet, between", someMinutes],
  ["format/to Parquet, a join", writing("tables/join, small, --order left")],
  ["format/to Parquet, a group for each row", writing("tables/group, a group for each row")],
];
