// A bundle is one file, but each module in it must go on seeing its own `import.meta.url` and `__dirname`, and whether
// it is the main script. So each module that uses those gets variables of its own, on its first line so that no line
// number changes.

import { readFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { pathToFileURL } from "node:url";
import type { Loader, Plugin } from "esbuild";

const ASKS = /import\.meta\b|\b__(dir|file)name\b|\brequire\.(main|resolve)\b|\bmodule\.parent\b/;

const DEFINE = {
  "import.meta": "__ownMeta",
  __dirname: "__ownMeta.dirname",
  __filename: "__ownMeta.filename",
  "require.resolve": "__ownMeta.resolveRequired",
  "require.main": "globalThis.__mainModule",
};

/**
 * `import.meta.resolve` and `require.resolve` for the module at a URL. Node resolves an imported package only from the
 * importing file's folder, so another Node is asked there. The bundle's banner has `__createRequire`.
 */
export const RESOLVERS = `globalThis.__resolversAt = (url, load = __createRequire(url)) => ({
  resolveRequired: load.resolve,
  resolve: (name) => /^([.]{0,2}[/]|[a-z]+:)/.test(name) ? new URL(name, url).href : load("node:child_process").execFileSync(
    process.execPath,
    ["--input-type=module", "-e", "process.stdout.write(import.meta.resolve(process.argv[1]))", name],
    { cwd: new URL(".", url), encoding: "utf8" },
  ),
});`.replaceAll("\n", "");

/** `main` is the source of the main script, if the bundle is a program. */
export function ownPlaces(main: string | undefined): Plugin {
  return {
    name: "own-places",
    setup(plugin) {
      plugin.initialOptions.define = DEFINE;
      plugin.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, async ({ path }) => {
        const text = await readFile(path, "utf8");
        if (!ASKS.test(text)) return undefined;
        const isMain = path === main;
        const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path), main: isMain };
        const opening = [
          `var __ownMeta = { ...${JSON.stringify(meta)}, ...__resolversAt(${JSON.stringify(meta.url)}) };`,
          isMain && /\brequire\.main\b/.test(text) && "globalThis.__mainModule = Object.assign(module, __ownMeta);",
          !isMain && /\bmodule\.parent\b/.test(text) && 'if (typeof module === "object") module.parent = {};',
        ];
        const loader = extname(path).replace(/^\.[cm]?/, "") as Loader;
        return { contents: opening.filter(Boolean).join(" ") + text.replace(/^#!.*/, ""), loader };
      });
    },
  };
}
