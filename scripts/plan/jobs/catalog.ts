// Finds jobs by name or path. A project's own come before the built-in ones.

import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { DECLARED, type Job } from "../../../lib/job/definition.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { importModule } from "../../tasks/start/import-module.ts";
import type { Bundled } from "../bundle/bundle.ts";
import { bundle, codeOf, notAJob } from "../bundle/bundle.ts";
import { PACKAGE_ROOT } from "../package-root.ts";
import { makeTemporaryFolder } from "../temporary-folder.ts";
import { JobChecker } from "./check-job.ts";
import { withJobLines } from "./with-steps.ts";

/** All that Node and tsx run, in the order in which a job's name is tried with them. */
const EXTENSIONS = [".ts", ".mts", ".js", ".mjs", ".cts", ".cjs", ".tsx", ".jsx"];
export const SCRIPT_EXTENSION = /\.([cm]?[jt]s|[jt]sx)$/;

/** What a family's scripts share has a name, or a folder, that begins with `_`. Types and tests are no jobs either. */
const NOT_A_JOB = /(^|\/)_|\.(d|test|spec)\.\w+$/;

export const BUILT_JOBS = join(PACKAGE_ROOT, "dist", "cli", "jobs");

export interface FoundJob {
  name: string;
  /** It may have a `pipeline` in place of its `steps`, until `withSteps` has compiled that. */
  job: Job;
  /** The folder that the job's paths start from. */
  root: string;
  builtIn: boolean;
  /** The file that exports it as its default, and that file with all that it imports. Functions as stages need them. */
  source?: { path: string; code: string };
  /** In a folder that `millrace build` wrote: each script's bundle, by its path from the root. */
  bundles?: Record<string, Bundled | undefined>;
}

/** What `millrace build` leaves beside its copy of the runner. Paths start at that folder. */
export interface BuiltJob extends Pick<FoundJob, "name" | "builtIn" | "bundles"> {
  source?: string;
}

export const BUILT_JOB = { manifest: "job.json", module: "bundles/job.mjs", root: "files" };

const jobIn = (path: string) => importModule<{ default: Job }>(pathToFileURL(path).href);

async function builtJob(): Promise<FoundJob> {
  const [manifest, module, root] = Object.values(BUILT_JOB).map((path) => join(PACKAGE_ROOT, path));
  const { source, ...built }: BuiltJob = JSON.parse(readFileSync(manifest, "utf8"));
  const { default: job } = await jobIn(module);
  return {
    ...built,
    job,
    root,
    source: source === undefined ? undefined : { path: join(root, source), code: codeOf(module) },
  };
}

export async function findJob(name: string, tmpDir?: string): Promise<FoundJob> {
  if (existsSync(join(PACKAGE_ROOT, BUILT_JOB.manifest))) return builtJob();
  const built = join(BUILT_JOBS, `${name}.mjs`);
  const source = sourceOf(name);
  if (source !== undefined && !(rootOf(source) === PACKAGE_ROOT && existsSync(built))) {
    return {
      name: name.replace(SCRIPT_EXTENSION, ""),
      ...(await loadSource(source, tmpDir)),
      root: rootOf(source),
      builtIn: false,
    };
  }
  if (existsSync(built) && !name.includes("..")) {
    return { name, job: (await jobIn(built)).default, root: PACKAGE_ROOT, builtIn: true };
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
  const withExtension = (path: string) => EXTENSIONS.map((extension) => path + extension);
  const candidates = SCRIPT_EXTENSION.test(name)
    ? [resolve(name)]
    : [...foldersUpward().map((folder) => join(folder, "jobs", name)), resolve(name)].flatMap(withExtension);
  const found = candidates.find((path) => existsSync(path) && statSync(path).isFile());
  return found && realpathSync(found);
}

export function rootOf(source: string): string {
  // Looking no higher than the project keeps a home folder named `jobs` from being taken for its own.
  for (const folder of foldersUpward(dirname(source))) {
    if (basename(folder) === "jobs") return dirname(folder);
    if (existsSync(join(folder, "package.json"))) break;
  }
  return dirname(source);
}

export async function loadSource(path: string, tmpDir: string | undefined): Promise<Pick<FoundJob, "job" | "source">> {
  const folder = makeTemporaryFolder(tmpDir);
  try {
    const { file } = await bundle(path, "job", join(folder, "job.mjs"), rootOf(path), true);
    process.setSourceMapsEnabled(true);
    const { default: job }: { default?: Job } = await jobIn(file);
    if (typeof job !== "object" || job === null || !(DECLARED in job || "steps" in job || "pipeline" in job))
      throw notAJob(path);
    const source = { path, code: codeOf(file) };
    new JobChecker({ name: path, job, source });
    return { job, source };
  } catch (error) {
    throw withJobLines(`${relative(".", path)} failed to load`, error);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
