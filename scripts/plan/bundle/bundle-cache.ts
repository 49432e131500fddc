// Starting the bundler takes longer than a small job does. So a bundle is kept between runs, with all that it was made from.
//
// A stale bundle would be a silent wrong answer. So one is kept only where that can be listed in full: the text of each
// module, the files that each import could have meant, and the settings in the folders above. A bundle that holds an npm
// package, or whose settings draw on other files, is made anew each time.

import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import type { Metafile } from "esbuild";
import { hashBytes, partOfHash } from "../../../lib/lines/sort/partition.ts";
import { entered, isOn } from "../../../lib/tuning/fast-paths.ts";
import { readCached, stampOf, unlessFailing, writeCached } from "../../tasks/start/cache-folder.ts";
import { RUNTIME_LIBRARY } from "./library-plugin.ts";

/** Bundles share this many files, so that the folder stays small. */
const SLOTS = 256;
const SETTINGS = ["package.json", "tsconfig.json", "jsconfig.json"];
/** Settings that name other files, or that change what an import means. */
const FAR_REACHING = /"(extends|rootDirs|moduleSuffixes|browser)"/;

interface Sources {
  files: string[];
  /** Each relative import as an absolute path, before any extension is tried. */
  imports: string[];
}

interface Kept<T> {
  key: string;
  sources: Sources;
  state: string;
  made: T;
}

/** `recipe` names what is made. `make` also gives the bundler's record of it, whose paths start at `root`. */
export async function withBundleCache<T>(recipe: string, root: string, make: () => Promise<[T, Metafile]>): Promise<T> {
  if (!isOn("bundleCache")) return (await make())[0];
  const name = `bundles/${partOfHash(hashBytes(recipe, 0), SLOTS)}.json`;
  const key = `${recipe} ${root} ${stampOf(RUNTIME_LIBRARY)}`;
  const kept: Kept<T> | undefined = unlessFailing(() => JSON.parse(String(readCached(name))));
  if (kept?.key === key && kept.state === stateOf(kept.sources)) {
    entered("bundleCache");
    return kept.made;
  }

  // The file system's clock may lag by a tick.
  const began = Date.now() - 20;
  const [made, metafile] = await make();
  const sources = sourcesIn(metafile, root);
  const state = sources && stateOf(sources);
  const wasEdited = (path: string) => (unlessFailing(() => statSync(path).ctimeMs) ?? 0) >= began;
  if (sources && state && !sources.files.some(wasEdited))
    writeCached(name, JSON.stringify({ key, sources, state, made } satisfies Kept<T>));
  return made;
}

/** Undefined if they cannot be listed in full. */
function sourcesIn({ inputs }: Metafile, root: string): Sources | undefined {
  const [files, imports] = [new Set<string>(), new Set<string>()];
  for (const [input, module] of Object.entries(inputs)) {
    if (input.startsWith("millrace:")) continue;
    const path = resolve(root, input);
    files.add(path);
    for (const { path: found, original = found } of module.imports) {
      if (isBuiltin(original) || original === "millrace") continue;
      if (!/^\.{0,2}\/[^*?#]*$/.test(original)) return undefined;
      imports.add(resolve(dirname(path), original));
    }
    for (let folder = path; folder !== dirname(folder); folder = dirname(folder))
      for (const name of SETTINGS) files.add(join(dirname(folder), name));
  }
  const settings = [...files].filter((path) => SETTINGS.includes(basename(path)));
  return settings.some((path) => FAR_REACHING.test(textOf(path) ?? ""))
    ? undefined
    : { files: [...files], imports: [...imports] };
}

function textOf(path: string): string | undefined {
  return unlessFailing(() => (statSync(path, { throwIfNoEntry: false }) ? readFileSync(path, "latin1") : undefined));
}

function stateOf({ files, imports }: Sources): string {
  return JSON.stringify([files.map(textOf), imports.flatMap((path) => [path, join(path, "index")]).map(candidatesFor)]);
}

/** The files of the same name but for their extensions, and where each leads. */
function candidatesFor(path: string): string[] | undefined {
  const [folder, stem] = [dirname(path), basename(path).split(".")[0]];
  return unlessFailing(() =>
    readdirSync(folder)
      .filter((name) => name.split(".")[0] === stem)
      .map((name) => `${name} ${unlessFailing(() => realpathSync.native(join(folder, name)))}`),
  );
}
