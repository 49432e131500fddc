// Builds dist/: the library with its types, one file for each task script, and the command line with its jobs.

import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { execa } from "execa";
import { globSync } from "tinyglobby";
import { BUNDLE_OPTIONS } from "../plan/bundle/bundle.ts";
import { RUNTIME_LIBRARY } from "../plan/bundle/library-plugin.ts";
import { PACKAGE_ROOT } from "../plan/package-root.ts";
import { HELPERS } from "../plan/steps/helper-programs.ts";
import { replacements, replacing } from "./packing.ts";

process.chdir(PACKAGE_ROOT);
rmSync("dist", { recursive: true, force: true });

const replaced = await replacements();
const plugins = [replacing(replaced)];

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

async function buildTasks(): Promise<void> {
  const scripts = globSync("{mappers,reducers}/**/*.ts").map((path) => ({ in: path, out: path.replace(/\.ts$/, "") }));
  const helpers = Object.values(HELPERS).map(([source, built]) => ({ in: source, out: `tasks/${built}` }));
  const { outputFiles } = await build({
    ...BUNDLE_OPTIONS,
    entryPoints: [...scripts, ...helpers],
    outdir: "dist",
    outExtension: { ".js": ".mjs" },
    plugins,
    write: false,
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `#!/usr/bin/env node\n${text.replace(/^#!.*\n/, "")}`, { mode: 0o755 });
  }
}

async function buildCommandLine(): Promise<void> {
  const common = { ...BUNDLE_OPTIONS, outdir: "dist/cli", outExtension: { ".js": ".mjs" }, plugins };
  const external = ["esbuild", "vega", "vega-lite"];
  const entryPoints = {
    millrace: "scripts/cli/millrace.ts",
    "result-worker": "scripts/result/worker.ts",
    run: "scripts/run/index.ts",
    golden: "scripts/cli/golden/index.ts",
  };
  await Promise.all([
    // One file each, in which what is imported on demand is compiled only then. That starts quicker than fifty shared chunks.
    build({ ...common, entryPoints, external }),
    build({ ...common, entryPoints: globSync("jobs/*/[!_]*.ts"), outbase: "." }),
  ]);
  chmodSync("dist/cli/millrace.mjs", 0o755);
}

await Promise.all([buildLibrary(), buildTasks(), buildCommandLine()]);
