// `start-task.cjs SCRIPT [WORD…]` runs one of the package's own scripts as `node SCRIPT` would, with its compiled code kept.
//
// `start-task.cjs --ahead [SCRIPT]` is started before its task is due, and waits for an Order on descriptor 3.

import { closeSync, readFileSync } from "node:fs";
import { loadBundle } from "./code-cache.ts";

export interface Order {
  words: string[];
  cwd: string | undefined;
  env: Record<string, string | undefined>;
}

function awaitOrder(): string[] {
  const text = readFileSync(3, "utf8");
  // The runner has ended, and did not need this process.
  if (text === "") process.exit();
  closeSync(3);
  const { words, cwd, env }: Order = JSON.parse(text);
  for (const name of Object.keys(process.env)) if (env[name] === undefined) delete process.env[name];
  Object.assign(process.env, env);
  if (cwd !== undefined) process.chdir(cwd);
  return words;
}

const given = process.argv.slice(2);
const isAhead = given[0] === "--ahead";
const loaded = isAhead && given[1] !== undefined ? loadBundle(given[1]) : undefined;
process.argv.splice(1, Number.POSITIVE_INFINITY, ...(isAhead ? awaitOrder() : given));
// Node's own code for a top-level await that never settles.
process.exitCode = 13;
(loaded ?? loadBundle(process.argv[1]))().then(() => {
  if (process.exitCode === 13) process.exitCode = 0;
});
