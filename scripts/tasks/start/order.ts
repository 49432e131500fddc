// How a Node that was started before its task was due is told that task.

import { closeSync, readFileSync } from "node:fs";

export interface Order {
  words: string[];
  cwd: string | undefined;
  env: Record<string, string | undefined>;
}

/** Waits for an Order on descriptor 3, takes on its folder and variables, and gives its words. */
export function awaitOrder(): string[] {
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
