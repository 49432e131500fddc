import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, BuildOptions, Plugin } from "esbuild";
import { JobError } from "../../lib/values/errors.ts";
import { PACKAGE_ROOT } from "./package-root.ts";

/** What every bundle shares. CommonJS packages inside it expect a `require`. */
export const BUNDLE_OPTIONS = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  logLevel: "silent",
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module";\nconst require = __createRequire(import.meta.url);',
  },
} satisfies BuildOptions;

/** The library as one file, which loads and bundles in a fraction of the time that its modules take. */
export const WHOLE_LIBRARY = join(PACKAGE_ROOT, "dist", "lib", "whole.js");

/** Scripts get the library of the runner that starts them, so the two always agree. So do those in a checkout of Millrace. */
function runnersLibrary(external: boolean, onUse: (isRequired: boolean) => void): Plugin {
  return {
    name: "runners-library",
    setup: (plugin) =>
      plugin.onResolve({ filter: /^millrace$|^\.\.?\/(.*\/)?index\.ts$/ }, ({ path, resolveDir, kind }) => {
        if (path !== "millrace" && !existsSync(join(resolveDir, path, "..", "task", "sorted-lines.ts")))
          return undefined;
        onUse(kind === "require-call");
        return external
          ? { path: pathToFileURL(WHOLE_LIBRARY).href, external }
          : { path: WHOLE_LIBRARY, sideEffects: false };
      }),
  };
}

export interface Bundling {
  folder: string;
  /** The bundles stay on this machine, and may load the library from where it is. */
  staysHere: boolean;
}

/**
 * Makes one file of a user's script or job, npm packages included. Returns whether it is a script of Millrace's.
 * One that is not is run as any other executable is.
 */
export async function bundle(source: string, outfile: string, root: string, staysHere: boolean): Promise<boolean> {
  const uses = new Set<boolean>();
  const { build } = await import("esbuild");
  try {
    const { outputFiles } = await build({
      ...BUNDLE_OPTIONS,
      entryPoints: [source],
      outfile,
      absWorkingDir: root,
      plugins: [runnersLibrary(staysHere, (isRequired) => uses.add(isRequired))],
      sourcemap: "external",
      write: false,
    });
    // A CommonJS file cannot load an ES module, so it needs the library inside the bundle.
    if (staysHere && uses.has(true)) return bundle(source, outfile, root, false);
    await writeWithSourceMap(outfile, outputFiles);
    const code = outputFiles.find(({ path }) => path === outfile)?.text ?? "";
    return uses.size > 0 && /(?<!function )\bscript\d*\)?\(|\bscript as /.test(code);
  } catch (error) {
    const faults = (error as Partial<BuildFailure>).errors?.map(({ text, location }) =>
      location ? `${location.file}:${location.line}: ${text}\n  ${location.lineText.trim()}` : text,
    );
    throw faults ? new JobError(faults.join("\n")) : error;
  }
}

/** The map goes inside the file and names sources by absolute path, so it holds wherever the file is shipped. */
async function writeWithSourceMap(outfile: string, outputs: { path: string; text: string }[]): Promise<void> {
  const [map, code] = [true, false].map(
    (isMap) => outputs.find(({ path }) => path.endsWith(".map") === isMap)?.text ?? "",
  );
  const { sources, mappings, names }: { sources: string[]; mappings: string; names: string[] } = JSON.parse(map);
  const absolute = sources.map((source) => new URL(source, pathToFileURL(outfile)).href);
  const inline = Buffer.from(JSON.stringify({ version: 3, sources: absolute, mappings, names })).toString("base64");
  await mkdir(dirname(outfile), { recursive: true });
  await writeFile(outfile, `${code}//# sourceMappingURL=data:application/json;base64,${inline}\n`);
}
