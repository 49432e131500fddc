import { chmodSync, cpSync, existsSync, statSync, symlinkSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { UsageError } from "../../../lib/values/errors.ts";
import type { Display } from "../../system/display.ts";
import { commandWords, pathsIn, type StreamOptions } from "./options.ts";

/** Fills the folder that the commands run in. As on a cluster it holds the shipped files, which are executable. */
export function fillTaskFolder(folder: string, options: StreamOptions, display: Display): void {
  for (const entry of [...options.files.flatMap(pathsIn), ...options.file]) {
    const [path, name = basename(path)] = entry.replace(/^file:\/\//, "").split("#");
    if (!existsSync(path)) throw new UsageError(`-files ${path}: no such file or folder. Check the path.`);
    const copy = join(folder, basename(name));
    cpSync(path, copy, { recursive: true, dereference: true });
    chmodSync(copy, statSync(copy).mode | 0o700);
  }
  // Hadoop's local mode finds these too, so they work here, with a word of warning.
  for (const word of [...options.mapper, ...options.combiner, ...options.reducer].flatMap(commandWords)) {
    const [top] = word.replace(/^\.\//, "").split("/");
    if (/^\.*$/.test(top) || !existsSync(word) || !statSync(word).isFile() || existsSync(join(folder, top))) continue;
    symlinkSync(resolve(top), join(folder, top));
    display.warn(`${word} is not shipped, so a cluster would not find it. Add -files ${top}.`);
  }
}
