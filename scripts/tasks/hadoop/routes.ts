// How a file is known in routes.json, for the runner that writes it and the task that reads it.

import { posix } from "node:path";
import type { Route, Routes } from "../../../lib/protocol/routes.ts";
import { partsOfUri } from "./paths.ts";

export function routeKey(uri: string, run: string): string {
  const { path } = partsOfUri(uri);
  return path.slice(Math.max(path.lastIndexOf(`${run}/`), 0));
}

export function routeOf(uri: string, { run, byKey }: Routes): Route | undefined {
  const key = routeKey(uri, run);
  return byKey[partsOfUri(uri).host + key] ?? byKey[key] ?? byKey[`${posix.dirname(key)}/`] ?? byKey["*"];
}
