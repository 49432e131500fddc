import { DuckDBInstance } from "@duckdb/node-api";

const instance = await DuckDBInstance.create();

/** Runs a statement in DuckDB, and gives its rows. */
export async function query(sql) {
  const connection = await instance.connect();
  await connection.run("SET threads = 1");
  return (await connection.runAndReadAll(sql)).getRowsJson();
}
