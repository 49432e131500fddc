// Whether a join matched anything. No one task knows, so each counts whether it did, and else names a key of each side.

import { unescape as unescapeUri } from "node:querystring";
import { printable } from "../values/printable.ts";
import { type Counters, GROUPS } from "./counters.ts";

export type JoinSide = "left" | "right";

const MATCHED = "tasks with a match";

export function countMatches(counters: Counters, hasMatch: boolean, keys: Partial<Record<JoinSide, string>>): void {
  if (hasMatch) counters.add(GROUPS.matches, MATCHED, 1);
  else
    for (const [side, key] of Object.entries(keys))
      counters.add(GROUPS.matches, `${side} ${encodeURIComponent(Buffer.from(key.slice(0, 40)).toString())}`, 1);
}

export function noMatchWarnings(counters: Counters): string[] {
  const names = [...(counters.groups.get(GROUPS.matches)?.keys() ?? [])];
  // Hadoop may have cut a name in the middle of an escape.
  const keysOf = (side: JoinSide) =>
    names.flatMap((name) => (name.startsWith(`${side} `) ? [unescapeUri(name.slice(side.length + 1))] : []));
  const [left, right] = [keysOf("left").sort()[0], keysOf("right").sort()[0]];
  if (names.includes(MATCHED) || left === undefined || right === undefined) return [];
  return [
    `No row of the join has a match. Keys compare as text: a left key is "${printable(left)}", and a right one "${printable(right)}".`,
  ];
}
