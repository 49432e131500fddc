import { closeSync, openSync, statSync } from "node:fs";
import { relative } from "node:path";
import { JobError } from "../../lib/values/errors.ts";
import { type Command, culpritOf, runPipeline } from "./processes.ts";
import { refuseNul, sortAbilities } from "./sort-abilities.ts";
import { describeExit, TaskFailure } from "./task-failure.ts";
import type { Workspace } from "./workspace.ts";

/** A larger buffer costs more in page faults and cache misses than it saves in merging. */
const SORT_BUFFER = "64M";
/** A merge shares its buffer among its files, and takes this many at once. More would need a pass through a temporary file. */
const MERGING = ["-m", "-S8M", "--batch-size=200"];

/** The system's `sort`, on whole lines in byte order. Each option is one word, and is left out if it is not known. */
export function sortCommand(workspace: Workspace, files: readonly string[], ...options: string[]): Command {
  // Short names leave room on the command line for thousands of files.
  const cwd = workspace.root;
  const names = files.map((file) => relative(cwd, file));
  const { lacks, keepsNul } = sortAbilities(cwd);
  if (!keepsNul) refuseNul(files);
  const wanted = [...(options.includes("-m") ? [] : [`-S${SORT_BUFFER}`]), ...options];
  const argv = [
    ...["sort", "-T", cwd],
    ...wanted.filter((option) => !lacks.has(option.replace(/^(-\w|--[\w-]+).*/s, "$1"))),
    "--",
    ...names,
  ];
  return { label: "sort", argv, cwd, env: { LC_ALL: "C", TMPDIR: workspace.root } };
}

/** For files that are each in order already. */
export function mergeCommand(workspace: Workspace, files: readonly string[]): Command {
  return sortCommand(workspace, files, ...MERGING);
}

export async function mergeToFile(workspace: Workspace, files: readonly string[]): Promise<string> {
  return files.length === 1 ? files[0] : sortToFile(workspace, files, ...MERGING);
}

/** Sorts files into a new one. Nothing is printed until this has succeeded, so no result is ever cut short. */
export async function sortToFile(
  workspace: Workspace,
  files: readonly string[],
  ...options: string[]
): Promise<string> {
  const path = workspace.path("sorted");
  const stdout = openSync(path, "w");
  const said: string[] = [];
  const plumbing = { stdout, onLine: (line: string) => said.push(line), signal: workspace.signal };
  const culprit = culpritOf(
    await runPipeline([sortCommand(workspace, files, ...options)], plumbing).finally(() => closeSync(stdout)),
  );
  if (culprit === undefined) return path;
  throw new JobError(`Ordering the result: ${describeExit(new TaskFailure("sort", culprit.how, undefined, said))}`);
}

/** Reducers mostly print in order. Checking that is far quicker than sorting, and then a merge will do. */
export async function sortParts(workspace: Workspace, parts: readonly string[]): Promise<string> {
  const large = parts.reduce((bytes, part) => bytes + statSync(part).size, 0) > 4 * 1024 * 1024;
  if (!large || parts.length > 64) return sortToFile(workspace, parts);
  const check = (part: string) =>
    runPipeline([sortCommand(workspace, [part], "-c")], { onLine() {}, signal: workspace.signal });
  const outcomes = await Promise.allSettled(parts.map(check));
  if (!outcomes.every((outcome) => outcome.status === "fulfilled" && outcome.value[0].ok))
    return sortToFile(workspace, parts);
  return mergeToFile(workspace, parts);
}
