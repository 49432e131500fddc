import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { parse } from "csv-parse/sync";
import { literal } from "./case.ts";

/** Throws unless two CSV files have the same rows, and some. Numbers may differ by a unit of our last decimal place. */
export function compareInOrder(ours: string, theirs: string): void {
  const [mine, other] = [ours, theirs].map((path): string[][] => parse(readFileSync(path), { from_line: 2 }));
  if (mine.length !== other.length || mine.length === 0) throw new Error(`${mine.length} rows against ${other.length}`);
  const agree = (a: string, b: string) => {
    const places = a.split(".")[1]?.length;
    return a === b || (places !== undefined && Math.abs(Number(a) - Number(b)) <= 10 ** -places);
  };
  for (const [index, row] of mine.entries()) {
    if (row.length === other[index].length && row.every((cell, column) => agree(cell, other[index][column]))) continue;
    throw new Error(`Row ${index + 1} is ${row} against ${other[index]}`);
  }
}

/** For results too large to hold: compares their counts and the sums of their rows' hashes. */
export async function compareInAnyOrder(ours: string, theirs: string): Promise<void> {
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  const digests: string[] = [];
  for (const path of [ours, theirs]) {
    // A join of CSV keeps its cells as text, where DuckDB guesses their types.
    const rows = path.endsWith(".parquet")
      ? `(SELECT coalesce(TRY_CAST(COLUMNS(*) AS DOUBLE)::VARCHAR, COLUMNS(*)::VARCHAR) FROM ${literal(path)})`
      : `read_csv(${literal(path)}, header = true, quote = '"', parallel = false, auto_type_candidates = ['DOUBLE', 'VARCHAR'])`;
    digests.push(
      String((await connection.runAndReadAll(`SELECT count(*), sum(hash(*COLUMNS(*))) FROM ${rows}`)).getRows()),
    );
  }
  connection.closeSync();
  database.closeSync();
  if (digests[0] !== digests[1] || digests[0].startsWith("0,"))
    throw new Error(`Rows and hash: ${digests.join(" against ")}`);
}
