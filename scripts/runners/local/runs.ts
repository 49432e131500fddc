import { mkdirSync, readdirSync } from "node:fs";
import type { TaskConfig } from "../../../lib/protocol/task-config.ts";

type Runs = NonNullable<TaskConfig["runs"]>;

/** Makes a folder for one task's sorted runs, and gives the config to write them there. */
export function runsIn(folder: string, parts: number, keyFields: number, areSorted: boolean): Runs {
  mkdirSync(folder);
  return { prefix: `${folder}/`, parts, keyFields, areSorted };
}

/** For each part, the files that the task wrote. */
export function writtenRuns({ prefix, parts }: Runs): string[][] {
  const files = Array.from({ length: parts }, (): string[] => []);
  for (const name of readdirSync(prefix)) files[Number.parseInt(name, 10)].push(prefix + name);
  return files;
}
