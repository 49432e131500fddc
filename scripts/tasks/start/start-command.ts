#!/usr/bin/env node
// The `millrace` command. It runs the bundle of cli/millrace.ts that lies beside it, with its compiled code kept.

import { fileURLToPath } from "node:url";
import { isOn } from "../../../lib/tuning/fast-paths.ts";
import { loadBundle } from "./code-cache.ts";
import { IMPORTER } from "./import-module.ts";

const main = new URL("main.mjs", import.meta.url);
Reflect.set(globalThis, IMPORTER, (specifier: string) => import(specifier));
// Only `run` is in a hurry, and the first few runs decide which functions are kept.
await (process.argv[2] === "run" && isOn("codeCache") ? loadBundle(fileURLToPath(main))() : import(main.href));
