import { existsSync, realpathSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { DECLARED, type Job } from "../../lib/job/definition.ts";
import { isExplained, UsageError } from "../../lib/values/errors.ts";
import { describe } from "../../lib/values/misuse.ts";
import { type FoundJob, loadSource, rootOf, SCRIPT_EXTENSION } from "../plan/jobs/catalog.ts";
import { JobChecker } from "../plan/jobs/check-job.ts";

/** A job that a program holds as an object. The stack of its `job()` call leads to its file, where its paths start. */
export async function locateJob(imported: Job, tmpDir: string | undefined): Promise<FoundJob> {
  // In a project with no "type": "module", an import of a job's file gives its exports, and not the default one.
  let job = imported;
  while (typeof job === "object" && job !== null && "default" in job) job = job.default as Job;
  if (typeof job !== "object" || job === null || job instanceof Promise)
    throw new UsageError(
      `run takes a job, or its name, but got ${describe(job)}. Import the default export of its file.`,
    );
  new JobChecker({ name: "job", job });
  const stack = (job as { [DECLARED]?: Error })[DECLARED]?.stack ?? "";
  const [, caller = "", place = ""] =
    /^\s+at (?:(.*?) \()?((?:file:\/\/)?\/.*?)(?:\?[^/]*)?:\d+:\d+\)?$/.exec(stack.split("\n")[2]) ?? [];
  const given = place.startsWith("file:") ? fileURLToPath(place) : place;
  if (!existsSync(given)) return { name: "job", job, root: process.cwd(), builtIn: false };
  const path = realpathSync(given);
  const root = rootOf(path);
  const found = {
    name: relative(root, path)
      .replace(/^jobs\//, "")
      .replace(SCRIPT_EXTENSION, ""),
    job,
    root,
    builtIn: false,
  };
  // Tasks load the file anew, so a job that a function made, or the running program itself, would not be the same there.
  const isMain = existsSync(process.argv[1] ?? "") && realpathSync(process.argv[1]) === path;
  if (isMain || !/^$|anonymous/.test(caller)) return found;
  const loaded = await loadSource(path, tmpDir).catch((error) =>
    isExplained(error) ? undefined : Promise.reject(error),
  );
  return loaded?.job.about === job.about ? { ...found, ...loaded } : found;
}
