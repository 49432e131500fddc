// Which of the files in a folder are data, on this machine and on a cluster.

import { posix } from "node:path";
import { UsageError } from "../../../lib/values/errors.ts";

/** As in Hadoop and Spark, a name that begins with `_` or `.` is not data, unless it is a partition such as `_id=1`. */
export function isHidden(name: string): boolean {
  return /^(\.|_[^=]*$)/.test(name);
}

/** Takes a path below a folder. */
export function isData(path: string): boolean {
  return !path.split("/").some(isHidden);
}

export function isGlob(value: string): boolean {
  return /[*?[{]/.test(value);
}

/** `entries` are the paths of all files below the folder. */
export function dataFiles(folder: string, entries: readonly string[]): string[] {
  const visible = entries.filter(isData).sort();
  if (visible.length === 0) throw new UsageError("the folder holds no files. Check the path.");
  const all = new Set(entries);
  const isVouchedFor = (inner: string): boolean =>
    all.has(posix.join(inner, "_SUCCESS")) || (inner !== "." && isVouchedFor(posix.dirname(inner)));
  const holdsMore = new Set(visible.filter((path) => !/(^|\/)part-(\w-)?\d{5}$/.test(path)).map(posix.dirname));
  // A partition's _SUCCESS stands with its table, which may be above the folder.
  const unfinished = visible
    .map(posix.dirname)
    .find(
      (inner) =>
        !holdsMore.has(inner) && !isVouchedFor(inner) && !posix.basename(posix.join(folder, inner)).includes("="),
    );
  if (unfinished === undefined) return visible;
  throw new UsageError(
    `${unfinished === "." ? "it" : `its folder ${unfinished}`} has part files but no _SUCCESS, so its job may not have finished. ` +
      `To read them, name ${posix.join("DIR", unfinished, "part-*")}.`,
  );
}
