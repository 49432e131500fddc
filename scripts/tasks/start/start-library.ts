// Loads the library for a user's bundle on this machine, with its compiled code kept. The build adds an export for each name.

import { fileURLToPath } from "node:url";
import { isOn } from "../../../lib/tuning/fast-paths.ts";
import { loadBundle } from "./code-cache.ts";

/** A classic script has no exports, so the library's bundle leaves them in this global. */
export const LIBRARY_GLOBAL = "millrace.library";

export async function loadLibrary(bundle: URL): Promise<unknown> {
  const isMap = process.env.mapreduce_task_ismap;
  const use = isMap === undefined ? "" : isMap === "true" ? ".map" : ".reduce";
  await (isOn("codeCache") ? loadBundle(fileURLToPath(bundle), use)() : import(bundle.href));
  return Reflect.get(globalThis, Symbol.for(LIBRARY_GLOBAL));
}
