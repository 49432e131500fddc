import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { JobError } from "../../../lib/values/errors.ts";

export interface GoldenCase {
  name: string;
  folder: string;
}

export const EXPECTED = /^expected(\.\w+)?$/;

/** The cases in a folder and below. Throws if there are none, so that a wrong path cannot pass as a green run. */
export function findGoldenCases(root = "test/golden"): GoldenCase[] {
  const folders = existsSync(root) ? casesIn(resolve(root), [], false) : [];
  if (folders.length === 0)
    throw new JobError(
      `No golden cases in ${root}. A case is a folder with a file named args; \`millrace new\` makes one.`,
    );
  return folders.map((folder) => ({ name: relative(root, folder) || basename(folder), folder }));
}

/**
 * Follows links. `above` are the real paths of the folders that lead here, so that a link back to one ends the walk.
 * What may be a broken case is listed too, and fails when it is run: a folder with an expected output alone, or a link
 * that leads nowhere. Inside a case those may be its inputs.
 */
function casesIn(folder: string, above: readonly string[], isInCase: boolean): string[] {
  const real = realpathSync(folder);
  if (above.includes(real)) return [];
  const names = readdirSync(folder).sort();
  const isFolder = (name: string) => existsSync(join(folder, name)) && statSync(join(folder, name)).isDirectory();
  const files = names.filter((name) => !isFolder(name));
  const isCase = files.some((name) => name === "args" || (!isInCase && EXPECTED.test(name)));
  const isInside = isInCase || isCase;
  const below = names.flatMap((name) => {
    const path = join(folder, name);
    if (!existsSync(path)) return isInside || name.startsWith(".") ? [] : [path];
    return isFolder(name) && name !== "node_modules" && name !== ".git"
      ? casesIn(path, [...above, real], isInside)
      : [];
  });
  return isCase ? [folder, ...below] : below;
}
