// Finds jobs by name or path. A project's own come before the built-in ones.

import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Job } from "../../lib/job/definition.ts";
import { errorMessage, isExplained, JobError, UsageError } from "../../lib/values/errors.ts";
import { bundle } from "./bundle.ts";
import { PACKAGE_ROOT } from "./package-root.ts";

export const SCRIPT_EXTENSION = /\.m?[jt]s$/;

/** What a family's scripts share has a name, or a folder, that begins with `_`. Types and tests are no jobs either. */
const NOT_A_JOB = /(^|\/)_|\.(d|test|spec)\.m?[jt]s$/;

const BUILT_JOBS = join(PACKAGE_ROOT, "dist", "cli", "jobs");

export interface FoundJob {
  name: string;
  job: Job;
  /** The folder that the job's paths start from. */
  root: string;
  builtIn: boolean;
}

export async function findJob(name: string): Promise<FoundJob> {
  const built = join(BUILT_JOBS, `${name}.mjs`);
  const source = sourceOf(name);
  if (source !== undefined && !(rootOf(source) === PACKAGE_ROOT && existsSync(built))) {
    return {
      name: name.replace(SCRIPT_EXTENSION, ""),
      job: await loadSource(source),
      root: rootOf(source),
      builtIn: false,
    };
  }
  if (existsSync(built) && !name.includes("..")) {
    return { name, job: (await import(pathToFileURL(built).href)).default, root: PACKAGE_ROOT, builtIn: true };
  }
  const similar = jobNames().filter((known) => name.split("/").some((part) => part !== "" && known.includes(part)));
  const hint = similar.length > 0 ? ` Did you mean ${similar.slice(0, 4).join(", ")}?` : "";
  throw new UsageError(`There is no job named ${name}.${hint} \`millrace list\` shows them all.`);
}

export function jobNames(): string[] {
  const own = foldersUpward().find((folder) => existsSync(join(folder, "jobs")));
  return [...new Set([...(own ? namesIn(join(own, "jobs")) : []), ...namesIn(BUILT_JOBS)])];
}

function namesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => SCRIPT_EXTENSION.test(path) && !NOT_A_JOB.test(path))
    .map((path) => path.replace(SCRIPT_EXTENSION, ""))
    .sort();
}

function foldersUpward(from = process.cwd()): string[] {
  return dirname(from) === from ? [from] : [from, ...foldersUpward(dirname(from))];
}

function sourceOf(name: string): string | undefined {
  const withExtension = (path: string) => [".ts", ".mts", ".js", ".mjs"].map((extension) => path + extension);
  const candidates = SCRIPT_EXTENSION.test(name)
    ? [resolve(name)]
    : [...foldersUpward().map((folder) => join(folder, "jobs", name)), resolve(name)].flatMap(withExtension);
  const found = candidates.find((path) => existsSync(path) && statSync(path).isFile());
  return found && realpathSync(found);
}

function rootOf(source: string): string {
  // Looking no higher than the project keeps a home folder named `jobs` from being taken for its own.
  for (const folder of foldersUpward(dirname(source))) {
    if (basename(folder) === "jobs") return dirname(folder);
    if (existsSync(join(folder, "package.json"))) break;
  }
  return dirname(source);
}

async function loadSource(source: string): Promise<Job> {
  const shown = relative(process.cwd(), source).split(sep).join("/");
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "millrace-")));
  // Stdout is for results alone, whatever the job file prints as it loads or plans.
  console.log = console.info = console.error;
  try {
    await bundle(source, join(folder, "job.mjs"), rootOf(source), true);
    const loaded: { default?: Partial<Job> } = await import(pathToFileURL(join(folder, "job.mjs")).href);
    const { about, inputs, steps, output } = loaded.default ?? {};
    if (about !== undefined && inputs && steps && output) return loaded.default as Job;
    throw new JobError(`${shown} is not a job. It must \`export default job({ about, inputs, steps, output })\`.`);
  } catch (error) {
    throw isExplained(error) ? error : new JobError(`${shown} failed to load: ${errorMessage(error)}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
