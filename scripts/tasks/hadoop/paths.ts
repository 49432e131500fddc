// Paths as Hadoop reads them.

import { posix } from "node:path";

/** Hadoop reads every path as a glob, and `-input` as a list with commas. This makes one stand for itself. */
export function literalGlob(path: string): string {
  return path.replace(/[\\*?[\]{}]/g, "\\$&").replaceAll(",", "{\\,}");
}

/** Hadoop encodes nothing in a path, so this is no job for URL. `store` is the scheme and the authority. */
export function partsOfUri(uri: string): { store: string; host: string; path: string } {
  const [store = "", authority = ""] = /^[^:/]+:(?:\/\/([^/]*))?/.exec(uri) ?? [];
  const path = posix.normalize(uri.slice(store.length) || "/").replace(/(.)\/$/, "$1");
  return { store, host: authority.replace(/:\d+$/, "").toLowerCase(), path };
}
