// Parsing and compiling a bundle takes longer than a small job does. So V8's compiled code is kept between runs, in
// ~/.cache/millrace/code. Node 20 can do that only for a classic script, which is what a bundle is below its banner.

import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { entered } from "../../../lib/tuning/fast-paths.ts";

/** Ends the lines of a bundle that make it a module. Below them it has only `require` and `__bundleUrl` from outside. */
export const END_OF_BANNER = "// From here on this is also the body of a function.";

/** A run adds the functions that it was the first to call, so the code is saved after each of the first few. */
const SAVES = 3;

/** Gives a function that runs the bundle. */
export function loadBundle(path: string): () => Promise<void> {
  entered("codeCache");
  const text = readFileSync(path, "utf8");
  const banner = text.slice(0, text.indexOf(END_OF_BANNER));
  const home = process.env.XDG_CACHE_HOME || (process.env.HOME && join(process.env.HOME, ".cache"));
  // One file for each bundle and Node, whichever copy of Millrace ran last.
  const file = home && join(home, "millrace", "code", `${process.version}-${path.split("/").slice(-3).join("-")}`);
  const { ino, size, ctimeMs } = statSync(path);
  const stamp = `${ino} ${size} ${ctimeMs} ${path}\n`;
  const cached = file ? unlessFailing(() => readFileSync(file)) : undefined;
  const isOwn = cached?.toString("utf8", 1, 1 + Buffer.byteLength(stamp)) === stamp;
  const script = new Script(`(async (require, __bundleUrl) => { "use strict"; ${text.slice(banner.length)}\n})`, {
    filename: path,
    lineOffset: banner.split("\n").length - 1,
    cachedData: isOwn ? cached?.subarray(1 + Buffer.byteLength(stamp)) : undefined,
  });
  const saves = isOwn && !script.cachedDataRejected ? (cached?.[0] ?? 0) : 0;
  const save = (target: string) => {
    mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
    // Another process may be reading it.
    writeFileSync(
      `${target}.${process.pid}`,
      Buffer.concat([Buffer.of(saves + 1), Buffer.from(stamp), script.createCachedData()]),
    );
    renameSync(`${target}.${process.pid}`, target);
  };
  return async () => {
    await script.runInThisContext()(createRequire(path), pathToFileURL(path).href);
    if (file && saves < SAVES) process.on("exit", () => unlessFailing(() => save(file)));
  };
}

/** Without its cache a run is only slower. */
function unlessFailing<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
