// What is kept between runs only to save time, in ~/.cache/millrace. Without it a run is slower, and no different.

import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

function pathOf(name: string): string {
  const home = process.env.XDG_CACHE_HOME || (process.env.HOME && join(process.env.HOME, ".cache"));
  if (!home) throw new Error("There is no home folder.");
  return join(home, "millrace", name);
}

export function readCached(name: string): Buffer | undefined {
  return unlessFailing(() => readFileSync(pathOf(name)));
}

/** By a rename, since another process may be reading the file. */
export function writeCached(name: string, content: Buffer | string): void {
  unlessFailing(() => {
    const [path, staged] = [pathOf(name), pathOf(`${name}.${process.pid}`)];
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(staged, content);
      renameSync(staged, path);
    } finally {
      rmSync(staged, { force: true });
    }
  });
}

/** Changes whenever one of the package's own files is built or installed anew. */
export function stampOf(path: string): string {
  const { ino, size, ctimeMs } = statSync(path);
  return `${ino} ${size} ${ctimeMs} ${path}`;
}

export function unlessFailing<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
