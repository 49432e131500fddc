// Two kinds of module are replaced in the build, so that a task is one file that needs only `node` and starts quickly.
// A `*.wasm.ts` module becomes the assembled WebAssembly. A `*.packed.ts` module, whose default export is a function that
// gives a library, becomes a string that is compiled on the first call: a task that meets no Parquet never parses its decoder.

import { relative, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { globSync } from "tinyglobby";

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

async function assembled(path: string): Promise<string> {
  const bytes: Uint8Array = (await import(resolve(path))).default;
  return `export default /* @__PURE__ */ Buffer.from("${Buffer.from(bytes).toString("base64")}", "base64");\n`;
}

/** The JavaScript that stands for each such module, by its path from the package's root. */
export async function replacements(): Promise<Map<string, string>> {
  const replace = async (path: string) => [path, await (path.endsWith(".wasm.ts") ? assembled : packed)(path)] as const;
  return new Map(await Promise.all(globSync("{lib,scripts}/**/*.{wasm,packed}.ts").map(replace)));
}

export function replacing(modules: ReadonlyMap<string, string>): Plugin {
  return {
    name: "replace",
    setup: (plugin) =>
      plugin.onLoad({ filter: /\.(wasm|packed)\.ts$/ }, ({ path }) => ({
        contents: modules.get(relative(".", path)),
      })),
  };
}
