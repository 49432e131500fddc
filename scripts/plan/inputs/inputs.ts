import { accessSync, constants, existsSync, fstatSync, lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join, normalize, resolve } from "node:path";
import type { ByteSource } from "../../../lib/input/bytes/source.ts";
import { CHANGED, isSameFile, type Stamp } from "../../../lib/input/bytes/split.ts";
import { PART_FILE, savedColumnsOf } from "../../../lib/input/detect/saved-output.ts";
import { errorMessage, explainSystemError, isExplained, JobError, UsageError } from "../../../lib/values/errors.ts";
import type { InputFile } from "../plan.ts";
import { dataFiles, isData, isGlob, isHidden } from "./folders.ts";
import type { Tree } from "./glob.ts";
import { refuseLocalTables } from "./table-formats.ts";

export type FoundFile = Omit<InputFile, "id">;

/** Files on a cluster. Only the Hadoop runner has one. */
export interface RemoteFiles {
  /** Lists these in one go, so that `list` need not. */
  listAhead(uris: readonly string[]): Promise<void>;
  list(uri: string): Promise<FoundFile[]>;
  /** Fetches the heads of these files in one go, so that `read` need not. */
  look(files: readonly InputFile[]): Promise<void>;
  /** Gives `use` a file's bytes, which are fetched as it goes. For Parquet, `fd` has the footer. */
  read<T>(file: InputFile, use: (source: ByteSource, fd: number) => Promise<T>): Promise<T>;
}

export function isUri(path: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(path);
}

/** The files that one value of an input flag stands for: a file, a folder, a glob, `-` or a URI. */
export async function findFiles(flag: string, value: string, remote: RemoteFiles | undefined): Promise<FoundFile[]> {
  try {
    if (isUri(value)) {
      if (remote === undefined) throw new UsageError("it is on a cluster. Add --runner hadoop.");
      return await remote.list(value);
    }
    if (value === "-" || value === "/dev/stdin") return [stdinFile()];
    // A name that exists is taken as it is, whatever brackets or stars it has.
    const files = existsSync(value) || !isGlob(value) ? filesAt(value) : await filesMatching(value);
    if (files.some(({ below }) => below !== undefined)) refuseLocalTables(files.map(({ name }) => name));
    return files;
  } catch (error) {
    if (isExplained(error) && error.name !== "UsageError" && isUri(value)) throw error;
    const system = explainSystemError(error)?.replace(`${value}: `, "");
    throw new UsageError(`${flag} ${value}: ${system ?? errorMessage(error)}`);
  }
}

const LOCAL: Tree = {
  namesIn: (folder) => readdirSync(folder || "."),
  kindOf(path) {
    const own = lstatSync(path, { throwIfNoEntry: false });
    if (!own?.isSymbolicLink()) return own && (own.isDirectory() ? "folder" : "file");
    return existsSync(path) && statSync(path).isDirectory() ? "link" : "file";
  },
};

async function filesMatching(glob: string): Promise<FoundFile[]> {
  const { matchGlob } = await import("./glob.ts");
  const hasData = (path: string) => LOCAL.kindOf(path) === "file" || entriesBelow(path, []).some(isData);
  // A glob may match a folder and also the files in it.
  const found = matchGlob(glob, LOCAL).filter(hasData).flatMap(filesAt);
  if (found.length === 0) throw new UsageError("no file matches. Check the pattern.");
  return [...new Map(found.map((file) => [normalize(file.name), { ...file, below: file.name }])).values()];
}

function filesAt(path: string): FoundFile[] {
  if (!statSync(path).isDirectory()) return [fileAt(path)];
  return dataFiles(path, entriesBelow(path, [])).map((below) => ({ ...fileAt(join(path, below)), below }));
}

/** `above` are the real paths of the folders that lead here, so that a link back to one is not followed for ever. */
function entriesBelow(folder: string, above: readonly string[]): string[] {
  const real = realpathSync(folder);
  if (above.includes(real)) return [];
  return readdirSync(folder).flatMap((name) =>
    isHidden(name) || !statSync(join(folder, name)).isDirectory()
      ? [name]
      : entriesBelow(join(folder, name), [...above, real]).map((inner) => `${name}/${inner}`),
  );
}

function fileAt(name: string): FoundFile {
  const stats = statSync(name);
  accessSync(name, constants.R_OK);
  const stamp = stats.isFile() ? stampOf(name, stats) : undefined;
  // A path such as /dev/fd/63 means nothing to another process.
  if (!stats.isFile() || name.startsWith("/dev/fd/")) return { name, path: name, kind: "stream", size: 0, stamp };
  const saved = PART_FILE.test(basename(name)) ? savedColumnsOf(name) : undefined;
  return { name, path: realpathSync(name), origin: resolve(name), kind: "local", size: stats.size, saved, stamp };
}

export function stdinFile(): FoundFile {
  const stats = fstatSync(0);
  return {
    name: "stdin",
    path: "-",
    kind: "stream",
    size: 0,
    stamp: stats.isFile() ? stampOf("/dev/stdin", stats) : undefined,
  };
}

function stampOf(name: string, { dev, ino, size, mtimeMs }: Stamp): InputFile["stamp"] {
  return { dev, ino, size, mtimeMs, path: existsSync(name) ? realpathSync(name) : name };
}

/** Splits are read at different times, so a file that changed under a run has given a blend of its versions. */
export function refuseChangedFiles(files: readonly InputFile[]): void {
  for (const { name, path, stamp } of files) {
    // A copy of a pipe was made in one go.
    if (stamp?.path !== path) continue;
    const now = statSync(path, { throwIfNoEntry: false });
    if (now === undefined || !isSameFile(stamp, now)) throw new JobError(`${name}: ${CHANGED}`);
  }
}
