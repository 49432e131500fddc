// Builds dist/: the library with its types, one file for each task script, and the command line with its jobs.

import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import { build, type Plugin } from "esbuild";
import { execa } from "execa";
import { globSync } from "tinyglobby";
import { BUNDLE_OPTIONS } from "../plan/bundle/bundle.ts";
import { LIBRARY_STARTER, RUNTIME_LIBRARY } from "../plan/bundle/library-plugin.ts";
import { PACKAGE_ROOT, TASK_STARTER } from "../plan/package-root.ts";
import { HELPERS } from "../plan/steps/helper-programs.ts";
import { END_OF_BANNER } from "../tasks/start/code-cache.ts";
import { LIBRARY_GLOBAL } from "../tasks/start/start-library.ts";
import { replacements, replacing } from "./packing.ts";

process.chdir(PACKAGE_ROOT);
rmSync("dist", { recursive: true, force: true });

const replaced = await replacements();
const plugins = [replacing(replaced)];

/** Importing one of Node's modules also loads all that it would load on demand. And a classic script cannot import. */
const requiring: Plugin = {
  name: "requiring",
  setup(plugin) {
    plugin.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      isBuiltin(path) && kind !== "require-call"
        ? { path: path.replace("node:", ""), namespace: "builtin" }
        : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = require("node:${path}");`,
    }));
  },
};

/** For a bundle that code-cache.ts can load too. */
const CACHEABLE = {
  ...BUNDLE_OPTIONS,
  banner: { js: `${BUNDLE_OPTIONS.banner.js}\nconst __bundleUrl = import.meta.url;\n${END_OF_BANNER}` },
  define: { "import.meta.url": "__bundleUrl" },
  plugins: [...plugins, requiring],
};

async function buildLibrary(): Promise<void> {
  // It may go into a bundle that has the same banner.
  const banner = { js: BUNDLE_OPTIONS.banner.js.replaceAll("__createRequire", "__libraryRequire") };
  await build({ ...BUNDLE_OPTIONS, banner, entryPoints: ["lib/runtime.ts"], outfile: RUNTIME_LIBRARY, plugins });
  await execa("tsc", ["--project", "tsconfig.build.json"], { preferLocal: true, stdio: "inherit" });
  // The runner ships as bundles, so of its modules only the public declarations stay.
  for (const path of globSync("dist/scripts/**", { ignore: "**/{run,golden}/{find,index,stage,types}.d.ts" }))
    rmSync(path);
  for (const [path, text] of replaced)
    if (path.startsWith("lib/")) writeFileSync(`dist/${path.replace(/ts$/, "js")}`, text);
}

async function buildLibraryStarter(): Promise<void> {
  const from = (contents: string) => ({ stdin: { contents, resolveDir: PACKAGE_ROOT } });
  const names = Object.keys(await import("../../lib/runtime.ts"));
  const body = `import * as library from "./lib/runtime.ts"; globalThis[Symbol.for("${LIBRARY_GLOBAL}")] = library;`;
  const starter = `import { loadLibrary } from "./scripts/tasks/start/start-library.ts";
    export const { ${names} } = await loadLibrary(new URL("library.mjs", import.meta.url));`;
  await build({ ...CACHEABLE, ...from(body), outfile: "dist/cli/library.mjs" });
  await build({ ...CACHEABLE, ...from(starter), outfile: LIBRARY_STARTER });
}

async function buildTasks(): Promise<void> {
  const scripts = globSync("{mappers,reducers}/**/*.ts").map((path) => ({ in: path, out: path.replace(/\.ts$/, "") }));
  const helpers = Object.values(HELPERS).map(([source, built]) => ({ in: source, out: `tasks/${built}` }));
  const { outputFiles } = await build({
    ...CACHEABLE,
    entryPoints: [...scripts, ...helpers],
    outdir: "dist",
    outExtension: { ".js": ".mjs" },
    write: false,
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `#!/usr/bin/env node\n${text.replace(/^#!.*\n/, "")}`, { mode: 0o755 });
  }
}

async function buildCommandLine(): Promise<void> {
  const common = { ...BUNDLE_OPTIONS, outdir: "dist/cli", outExtension: { ".js": ".mjs" }, plugins };
  const entryPoints = {
    "result-worker": "scripts/result/worker.ts",
    run: "scripts/run/index.ts",
    "start-user-task": "scripts/tasks/start/start-user-task.ts",
    golden: "scripts/cli/golden/index.ts",
  };
  await Promise.all([
    // One file each, in which what is imported on demand is compiled only then. That starts quicker than fifty shared chunks.
    build({ ...common, entryPoints }),
    build({ ...common, ...CACHEABLE, entryPoints: { main: "scripts/cli/millrace.ts" } }),
    build({ ...common, ...CACHEABLE, entryPoints: { millrace: "scripts/tasks/start/start-command.ts" } }),
    build({
      ...BUNDLE_OPTIONS,
      format: "cjs",
      banner: {},
      entryPoints: ["scripts/tasks/start/start-task.ts"],
      outfile: TASK_STARTER,
    }),
    build({ ...common, entryPoints: globSync("jobs/*/[!_]*.ts"), outbase: "." }),
  ]);
  chmodSync("dist/cli/millrace.mjs", 0o755);
}

await Promise.all([buildLibrary(), buildLibraryStarter(), buildTasks(), buildCommandLine()]);

// V8 takes ASCII as it is. One other character, which esbuild leaves in a regular expression, would have it decode the whole file.
for (const path of globSync(["dist/cli/{main,library}.mjs", "dist/{mappers,reducers,tasks}/**/*.mjs"])) {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(path, readFileSync(path, "utf8").replace(/[^\0-\x7f]/g, escaped));
}
