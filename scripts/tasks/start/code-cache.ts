// Parsing and compiling a bundle takes longer than a small job does. So V8's compiled code is kept between runs, in
// ~/.cache/millrace/code. Node 20 can do that only for a classic script, which is what a bundle is below its banner.

import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { entered } from "../../../lib/tuning/fast-paths.ts";
import { readCached, stampOf, writeCached } from "./cache-folder.ts";

/** Ends the lines of a bundle that make it a module. Below them it has only `require` and `__bundleUrl` from outside. */
export const END_OF_BANNER = "// From here on this is also the body of a function.";

/** A run adds the functions that it was the first to call, so the code is saved after each of the first few. */
const SAVES = 3;

/** Gives a function that runs the bundle. Each `use` of one bundle calls other functions, and has its own code kept. */
export function loadBundle(path: string, use = ""): () => Promise<void> {
  entered("codeCache");
  const bytes = readFileSync(path);
  const text = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const banner = text.slice(0, text.indexOf(END_OF_BANNER));
  // One file for each bundle and Node, whichever copy of Millrace ran last.
  const name = `code/${process.version}-${path.split("/").slice(-3).join("-")}${use}`;
  const stamp = `${stampOf(path)}\n`;
  const cached = readCached(name);
  const isOwn = cached?.toString("utf8", 1, 1 + Buffer.byteLength(stamp)) === stamp;
  const script = new Script(`(async (require, __bundleUrl) => { "use strict"; ${text.slice(banner.length)}\n})`, {
    filename: path,
    lineOffset: banner.split("\n").length - 1,
    cachedData: isOwn ? cached?.subarray(1 + Buffer.byteLength(stamp)) : undefined,
  });
  const saves = isOwn && !script.cachedDataRejected ? (cached?.[0] ?? 0) : 0;
  const save = () =>
    writeCached(name, Buffer.concat([Buffer.of(saves + 1), Buffer.from(stamp), script.createCachedData()]));
  return async () => {
    await script.runInThisContext()(createRequire(path), pathToFileURL(path).href);
    if (saves < SAVES) process.on("exit", save);
  };
}
