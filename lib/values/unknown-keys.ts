// A misspelt key would be ignored, and change the answer in silence. So a near miss of a known key is an error. Any other
// unknown key may be a note of the author's, and gets a warning.

import { isPlainObject, Misuse, wrongValue } from "./misuse.ts";
import { warnOnce } from "./warnings.ts";

/** Checks the options of a library call. */
export function checkOptions(call: string, options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options)) throw wrongValue(`${call} takes its options as an object`, options);
  for (const key of Object.keys(options).filter((given) => !known.includes(given))) {
    const meant = nearestKey(key, known);
    if (meant !== undefined) throw new Misuse(`${call} has no option ${key}. Did you mean ${meant}?`);
    warnOnce("unknown-key", `${key} of ${call}`);
  }
}

/** The known key that this one misspells, or is built on, as `mapper` and `numReducers` are. */
export function nearestKey(key: string, known: readonly string[]): string | undefined {
  const fold = (name: string) => name.toLowerCase().replace(/[-_]/g, "");
  const words = key.split(/[-_]|(?=[A-Z])/).map(fold);
  const isNear = (name: string) =>
    editDistance(fold(key), name) <= (name.length > 6 ? 2 : name.length > 2 ? 1 : 0) ||
    (name.length > 2 && words.some((word) => ["", "r", "per", "s"].some((ending) => word === name + ending))) ||
    (key.length > 3 && name.startsWith(fold(key)));
  // `reducer` is as near to `reduce` as to `reducers`, and the first that is listed wins.
  return known.find((name) => fold(name) === fold(key)) ?? known.find((name) => isNear(fold(name)));
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = isSwap ? rows[i - 2][j - 2] + 1 : rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      rows[i][j] = Math.min(replaced, rows[i - 1][j] + 1, rows[i][j - 1] + 1);
    }
  }
  return rows[a.length][b.length];
}
