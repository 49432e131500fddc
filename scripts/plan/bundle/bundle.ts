import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, BuildOptions, BuildResult, Metafile } from "esbuild";
import { SPLIT_VARIABLE } from "../../../lib/protocol/environment.ts";
import { JobError } from "../../../lib/values/errors.ts";
import { importModule } from "../../tasks/start/import-module.ts";
import { withBundleCache } from "./bundle-cache.ts";
import { importsScript, libraryPlugin } from "./library-plugin.ts";
import { ownPlaces, RESOLVERS } from "./module-paths.ts";
import { wrappingOf } from "./preamble.ts";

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

export interface Bundling {
  folder: string;
  /** The bundles stay on this machine, and may load the library from where it is. */
  staysHere: boolean;
}

/** What to make of a source: a program, a module that exports its job, or a program that runs that job's functions. */
export type Purpose = "script" | "job" | "stages";

export interface Bundled {
  file: string;
  /** It imports `script`, or is a job's function. Any other is a plain program, and is run as any executable is. */
  isScript: boolean;
  /** It reads `process.env.mapreduce_map_input_file` or its like, so a task must give it only one file. */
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
  const make = () => makeBundle(source, purpose, file, root, staysHere);
  const { text, ...facts } = staysHere ? await withBundleCache(`${purpose} ${source}`, root, make) : (await make())[0];
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return { file, ...facts };
}

async function makeBundle(
  source: string,
  purpose: Purpose,
  file: string,
  root: string,
  staysHere: boolean,
): Promise<[Omit<Bundled, "file"> & { text: string }, Metafile]> {
  const from = JSON.stringify(source);
  const contents =
    purpose === "job"
      ? `export { default } from ${from};`
      : `import job from ${from}; import { __runStage } from "millrace"; await __runStage(job);`;
  const buildWith = (more: BuildOptions, external = staysHere) =>
    build(source, {
      ...BUNDLE_OPTIONS,
      ...(purpose === "script"
        ? { entryPoints: [source] }
        : { stdin: { contents, resolveDir: root, sourcefile: ENTRY } }),
      outfile: file,
      absWorkingDir: root,
      plugins: [libraryPlugin(external), ownPlaces(purpose === "script" ? source : undefined)],
      sourcemap: "external",
      ...more,
    });
  // The bundler keeps a record of the properties that it renames. Asking it to rename some tells whether the code uses
  // them, whatever its strings and comments say. If it does, that build is of no other use.
  const renaming = (mangleProps: RegExp) => ({ mangleProps, mangleQuoted: true, mangleCache: {} });
  const hasRenamed = ({ mangleCache = {} }: BuildResult) => Object.keys(mangleCache).length > 0;

  const first = await buildWith(renaming(SPLIT_VARIABLE));
  const namesFile = hasRenamed(first);
  const { outputFiles } = namesFile ? await buildWith({}) : first;
  const imported = purpose === "script" ? importsScript(first.metafile) : purpose === "stages";
  const isScript = imported === "maybe" ? hasRenamed(await buildWith(renaming(/^script$/), true)) : imported;
  const [map, code] = [true, false].map(
    (isMap) => outputFiles.find(({ path }) => path.endsWith(".map") === isMap)?.text ?? "",
  );
  const { before = "", after = "" } = purpose === "job" ? {} : wrappingOf(isScript);
  // These come before any module's own code, on its first line so that no line moves.
  const opening = [RESOLVERS, purpose === "script" && `process.argv[1] = ${from};`, before];
  const text =
    code.replace(/^(#!.*\n)?/, (line) => line + opening.filter(Boolean).join(" ")) + after + inlineMap(map, file);
  return [{ text, isScript, namesFile }, first.metafile];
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
    bundler = await importModule<typeof import("esbuild")>("esbuild");
    return await bundler.build({ ...options, write: false, metafile: true });
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (errors === undefined) throw error;
    if (errors.every(({ location }) => location?.file === ENTRY)) throw notAJob(source);
    const faults = errors.map(({ text, location }) =>
      location
        ? `${location.file}:${location.line}: ${text}\n  ${location.lineText.replace(/^var __ownMeta = .*?\) \};/, "").trim()}`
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
