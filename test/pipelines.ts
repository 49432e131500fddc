// Runs a small pipeline on two small tables.

import { folder, millrace } from "./processes.ts";
import { pipelineFile } from "./projects.ts";

export const TABLES = { "a.csv": "k,n\nx,1\ny,2\nx,3\n", "b.csv": "k,name\nx,ex\nz,zed\n" };

/** Beside the process's result it gives `rows`, with spaces between, and the names of the `steps`. */
export async function runPipeline(body, columns, { flags = "--a a.csv --b b.csv", files = {}, ...options } = {}) {
  const cwd = folder({ ...TABLES, ...files, "jobs/job.ts": pipelineFile(body, columns) });
  const result = await millrace(`run job ${flags}`, { cwd, ...options });
  const steps = [...result.stderr.matchAll(/^ {2}step \d+(?: of \d+)? \((.*)\): /gm)].map(([, name]) => name);
  return { ...result, rows: result.stdout.trimEnd().split("\n").slice(1).join(" "), steps };
}
