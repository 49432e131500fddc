import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { PART_FILE, savedColumnsOf } from "../../lib/input/form/saved-output.ts";
import { errorMessage, explainSystemError, isExplained, UsageError } from "../../lib/values/errors.ts";
import type { InputFile } from "./plan.ts";

export type FoundFile = Omit<InputFile, "id">;

/** Files on a cluster. Only the Hadoop runner has one. */
export interface RemoteFiles {
  list(uri: string): Promise<FoundFile[]>;
  /** Copies a file's beginning to this machine, and returns the copy's path. */
  head(file: InputFile): Promise<string>;
}

export function isUri(path: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(path);
}

/** As in Hadoop, a folder's files that begin with `_` or `.` are not data. */
export function isHidden(name: string): boolean {
  return /^[_.]/.test(name);
}

/** The files that one value of an input flag stands for: a file, a folder, a glob, `-` or a URI. */
export async function findFiles(flag: string, value: string, remote: RemoteFiles | undefined): Promise<FoundFile[]> {
  try {
    if (isUri(value)) {
      if (remote === undefined) throw new UsageError("it is on a cluster. Add --runner hadoop.");
      return await remote.list(value);
    }
    if (value === "-" || value === "/dev/stdin") return [{ name: "stdin", path: "-", kind: "stream", size: 0 }];
    // A name that exists is taken as it is, whatever brackets or stars it has.
    if (existsSync(value) || !/[*?[{]/.test(value)) return filesAt(value);
    const { globSync } = await import("tinyglobby");
    const matches = globSync(value, { onlyFiles: false, expandDirectories: false, absolute: value.startsWith("/") });
    const visible = matches.filter((path) => basename(path) !== "_SUCCESS").sort();
    if (visible.length === 0) throw new UsageError("no file matches. Check the pattern.");
    return visible.flatMap(filesAt);
  } catch (error) {
    if (isExplained(error) && error.name !== "UsageError" && isUri(value)) throw error;
    const system = explainSystemError(error)?.replace(`${value}: `, "");
    throw new UsageError(`${flag} ${value}: ${system ?? errorMessage(error)}`);
  }
}

function filesAt(path: string): FoundFile[] {
  if (!statSync(path).isDirectory()) return [fileAt(path)];
  const entries = readdirSync(path).sort();
  checkFolder(entries, (name) => statSync(join(path, name)).isDirectory());
  return entries.filter((name) => !isHidden(name)).map((name) => fileAt(join(path, name)));
}

export function checkFolder(entries: readonly string[], isFolder: (name: string) => boolean): void {
  const visible = entries.filter((name) => !isHidden(name));
  if (visible.length === 0) throw new UsageError("the folder holds no files. Check the path.");
  const inner = visible.find(isFolder);
  if (inner) throw new UsageError(`it holds the folder ${inner}. Name the files with a glob, such as 'DIR/**/*.csv'.`);
  if (visible.every((name) => /^part-(\w-)?\d{5}$/.test(name)) && !entries.includes("_SUCCESS")) {
    throw new UsageError(
      "it has part files but no _SUCCESS, so its job may not have finished. To read them, name DIR/part-*.",
    );
  }
}

function fileAt(name: string): FoundFile {
  const stats = statSync(name);
  accessSync(name, constants.R_OK);
  // A path such as /dev/fd/63 means nothing to another process.
  if (!stats.isFile() || name.startsWith("/dev/fd/")) return { name, path: name, kind: "stream", size: 0 };
  const saved = PART_FILE.test(basename(name)) ? savedColumnsOf(name) : undefined;
  return { name, path: realpathSync(name), kind: "local", size: stats.size, saved };
}
