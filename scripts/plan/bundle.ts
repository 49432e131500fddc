import { existsSync, readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, BuildOptions, Plugin } from "esbuild";
import { divertStdout } from "../../lib/task/divert-stdout.ts";
import { JobError } from "../../lib/values/errors.ts";
import { ownPlaces } from "./own-places.ts";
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
    setup(plugin) {
      plugin.onResolve({ filter: /^millrace$|^\.\.?\/(.*\/)?index\.ts$/ }, ({ path, resolveDir, kind }) => {
        if (path !== "millrace" && !existsSync(join(resolveDir, path, "..", "task", "sorted-lines.ts")))
          return undefined;
        onUse(kind === "require-call");
        return external
          ? { path: pathToFileURL(WHOLE_LIBRARY).href, external }
          : { path: WHOLE_LIBRARY, sideEffects: false };
      });
      plugin.onResolve({ filter: /^millrace\/run$/ }, () => ({
        errors: [{ text: "Every task loads this file, so it cannot run jobs. Call run from a file of its own." }],
      }));
    },
  };
}

export interface Bundling {
  folder: string;
  /** The bundles stay on this machine, and may load the library from where it is. */
  staysHere: boolean;
}

/** What to make of a source: a program, a module that exports its job, or a program that runs that job's functions. */
export type Purpose = "script" | "job" | "stages";

export interface Bundled {
  file: string;
  /** It is a script of Millrace's. One that is not is run as any other executable is. */
  isScript: boolean;
  /** It asks the environment for its file's name, so a task must give it only one file. */
  namesFile: boolean;
}

/** Makes one file of a user's script or job, npm packages included. */
export async function bundle(
  source: string,
  purpose: Purpose,
  file: string,
  root: string,
  staysHere: boolean,
): Promise<Bundled> {
  const uses = new Set<boolean>();
  const from = JSON.stringify(source);
  const contents =
    purpose === "job"
      ? `export { default } from ${from};`
      : `import job from ${from}; import { __runStage } from "millrace"; await __runStage(job);`;
  const { outputFiles } = await build(source, {
    ...BUNDLE_OPTIONS,
    ...(purpose === "script"
      ? { entryPoints: [source] }
      : { stdin: { contents, resolveDir: root, sourcefile: ENTRY } }),
    outfile: file,
    absWorkingDir: root,
    plugins: [
      runnersLibrary(staysHere, (isRequired) => uses.add(isRequired)),
      ownPlaces(purpose === "script" ? source : undefined),
    ],
    sourcemap: "external",
  });
  // A CommonJS file cannot load an ES module, so it needs the library inside the bundle.
  if (staysHere && uses.has(true)) return bundle(source, purpose, file, root, false);
  const [map, code] = [true, false].map(
    (isMap) => outputFiles.find(({ path }) => path.endsWith(".map") === isMap)?.text ?? "",
  );
  const isScript = purpose === "stages" || (uses.size > 0 && /(?<!function )\bscript\d*\)?\(|\bscript as /.test(code));
  // These come before any module's own code, on its first line so that no line moves.
  const opening = [
    purpose === "script" && `process.argv[1] = ${from};`,
    purpose !== "job" && isScript && `(${divertStdout.toString().replace(/^\s*\/\/.*|\n/gm, "")})();`,
  ];
  await mkdir(dirname(file), { recursive: true });
  await writeFile(
    file,
    code.replace(/^(#!.*\n)?/, (first) => first + opening.filter(Boolean).join(" ")) + inlineMap(map, file),
  );
  return { file, isScript, namesFile: /map_input_(file|start|length)/.test(code) };
}

const ENTRY = "millrace-entry.js";

export function notAJob(source: string): JobError {
  return new JobError(
    `${relative(".", source)} is not a job. It must \`export default job({ about, inputs, steps, output })\`.`,
  );
}

let bundler: typeof import("esbuild") | undefined;
let building = 0;

async function build(source: string, options: BuildOptions) {
  building++;
  try {
    bundler = await import("esbuild");
    return await bundler.build({ ...options, write: false });
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (errors === undefined) throw error;
    if (errors.every(({ location }) => location?.file === ENTRY)) throw notAJob(source);
    const faults = errors.map(({ text, location }) =>
      location
        ? `${location.file}:${location.line}: ${text}\n  ${location.lineText.replace(/^var __ownMeta = .*?\};/, "").trim()}`
        : text,
    );
    throw new JobError(faults.join("\n"));
  } finally {
    building--;
  }
}

/** esbuild keeps a process of its own until this one ends, or until this is called. */
export async function stopBundler(): Promise<void> {
  if (building === 0) await bundler?.stop();
}

/** The map goes inside the file and names sources by absolute path, so it holds wherever the file is shipped. */
function inlineMap(map: string, file: string): string {
  const { sources, mappings, names }: { sources: string[]; mappings: string; names: string[] } = JSON.parse(map);
  const absolute = sources.map((source) => new URL(source, pathToFileURL(file)).href);
  const inline = Buffer.from(JSON.stringify({ version: 3, sources: absolute, mappings, names })).toString("base64");
  return `${MAP_COMMENT}data:application/json;base64,${inline}\n`;
}

const MAP_COMMENT = "//# sourceMappingURL=";

/** A bundle's text without its map, which changes whenever a line moves. */
export function codeOf(file: string): string {
  const text = readFileSync(file, "utf8");
  return text.slice(0, text.lastIndexOf(MAP_COMMENT));
}
