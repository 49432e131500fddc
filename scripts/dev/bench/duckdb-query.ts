// Runs one statement in a process of its own, and prints the seconds that it took. Starting Node and loading
// DuckDB are left out, which favours DuckDB.

import { DuckDBInstance } from "@duckdb/node-api";

const connection = await (await DuckDBInstance.create()).connect();
const began = performance.now();
await connection.run(process.argv[2]);
console.log((performance.now() - began) / 1000);
