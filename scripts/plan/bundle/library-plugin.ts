// Resolves `millrace` in a user's bundle, and records whether the program imports `script`.
//
// The bundler's record lists the modules that end up in a bundle, and not the names that were imported. So `millrace`
// resolves to a facade, which takes `script` from a module of its own: that module is in the bundle only if it is used.
// A second such module is used by nothing, and is in the bundle only if the program holds all exports as one object.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Metafile, Plugin } from "esbuild";
import { importModule } from "../../tasks/start/import-module.ts";
import { PACKAGE_ROOT } from "../package-root.ts";

/** The library as one file, which loads and bundles in a fraction of the time that its modules take. */
export const RUNTIME_LIBRARY = join(PACKAGE_ROOT, "dist", "lib", "runtime.js");

/** The same exports for a bundle that stays on this machine, with their compiled code kept between runs. */
export const LIBRARY_STARTER = join(PACKAGE_ROOT, "dist", "cli", "start-library.mjs");

const NAMESPACE = "millrace";

async function facade(): Promise<Record<string, string>> {
  const names = Object.keys(await importModule<object>(pathToFileURL(LIBRARY_STARTER).href)).filter(
    (name) => name !== "script",
  );
  return {
    facade: `export { ${names} } from "library"; export { script } from "script"; export { __all } from "all";`,
    script: 'import { script as begin } from "library"; export const script = begin;',
    all: "export const __all = {};",
  };
}

/** Programs get the library of the runner that starts them, so the two always agree. So do those in a checkout of Millrace. */
export function libraryPlugin(external: boolean): Plugin {
  return {
    name: "library",
    setup(plugin) {
      plugin.onResolve({ filter: /./, namespace: NAMESPACE }, ({ path }) => {
        if (path !== "library") return { path, namespace: NAMESPACE, sideEffects: false };
        return { path: external ? pathToFileURL(LIBRARY_STARTER).href : RUNTIME_LIBRARY, external, sideEffects: false };
      });
      plugin.onResolve({ filter: /^millrace$|^\.\.?\/(.*\/)?index\.ts$/ }, ({ path, resolveDir }) => {
        const isLibrary = path === "millrace" || existsSync(join(resolveDir, path, "..", "task", "script.ts"));
        return isLibrary ? { path: "facade", namespace: NAMESPACE, sideEffects: false } : undefined;
      });
      plugin.onLoad({ filter: /./, namespace: NAMESPACE }, async ({ path }) => ({ contents: (await facade())[path] }));
      plugin.onResolve({ filter: /^millrace\/run$/ }, () => ({
        errors: [{ text: "Every task loads this file, so it cannot run jobs. Call run from a file of its own." }],
      }));
    },
  };
}

/** `maybe` is for a program that holds all exports as one object, as `require` gives them. */
export function importsScript({ outputs }: Metafile): boolean | "maybe" {
  const holds = (module: string) =>
    Object.values(outputs).some(({ inputs }) => inputs[`${NAMESPACE}:${module}`]?.bytesInOutput > 0);
  return holds("all") ? "maybe" : holds("script");
}
