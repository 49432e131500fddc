// Two kinds of module are replaced in the build, so that a task is one file that needs only `node` and starts quickly.
// `scan-binary.ts` becomes the assembled WebAssembly. A `*.packed.ts` module, whose default export is a function that
// gives a library, becomes a string that is compiled on the first call: a task that meets no Parquet never parses its decoder.

import { relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { globSync } from "tinyglobby";
import { scanBinary } from "../../lib/input/delimited/scan-binary.ts";

async function packed(path: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    minify: true,
    write: false,
  });
  return `import { createRequire } from "node:module";
let library;
export default () => {
  if (library === undefined) {
    const loaded = {};
    new Function("module", "require", ${JSON.stringify(outputFiles[0].text)})(loaded, createRequire(process.execPath));
    library = loaded.exports.default();
  }
  return library;
};
`;
}

/** The JavaScript that stands for each such module, by its path from the package's root. */
export async function replacements(): Promise<Map<string, string>> {
  const base64 = Buffer.from(await scanBinary()).toString("base64");
  const scan = `export async function scanBinary() {\n  return Buffer.from("${base64}", "base64");\n}\n`;
  const libraries = globSync("{lib,scripts}/**/*.packed.ts").map(async (path) => [path, await packed(path)] as const);
  return new Map([["lib/input/delimited/scan-binary.ts", scan], ...(await Promise.all(libraries))]);
}

export function replacing(modules: ReadonlyMap<string, string>): Plugin {
  return {
    name: "replace",
    setup: (plugin) =>
      plugin.onLoad({ filter: /(scan-binary|\.packed)\.ts$/ }, ({ path }) => ({
        contents: modules.get(relative(".", path)),
      })),
  };
}
