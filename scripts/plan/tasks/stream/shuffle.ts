// Hadoop's shuffle of keys and values, on top of one that sorts whole lines. A shuffled line is a sort key, the length of
// the real key (and a dot if there is no value), and then that key and its value.

import { hashBytes } from "../../../../lib/lines/partition.ts";
import { sortable } from "../../../../lib/lines/sortable.ts";
import type { Pair, Shuffle } from "./conversion.ts";
import { fieldHash, sortKey } from "./key-spec.ts";

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r" };
const ESCAPED: Record<string, string> = { "\\": "\\", n: "\n", r: "\r" };

export function shuffled(
  key: string,
  value: string | undefined,
  { comparator, keySeparator, hasOffsets }: Shuffle,
): string {
  const order = hasOffsets ? sortable(key) : sortKey(key, comparator, keySeparator);
  const pair = (key + (value ?? "")).replace(/[\\\n\r]/g, (unit) => ESCAPES[unit]);
  return `${order}\t${key.length}${value === undefined ? "." : ""}\t${pair}`;
}

export function unshuffled(line: string): Pair {
  const first = line.indexOf("\t");
  const second = line.indexOf("\t", first + 1);
  const length = Number(line.slice(first + 1, second));
  const pair = line.slice(second + 1).replace(/\\(.)/g, (_, unit) => ESCAPED[unit]);
  return [pair.slice(0, length), line[second - 1] === "." ? undefined : pair.slice(length)];
}

export function hashOf(key: string, { partitioner, keySeparator, hasOffsets }: Shuffle): number {
  if (partitioner) return fieldHash(key, partitioner, keySeparator);
  return hasOffsets ? Number(key) | 0 : hashBytes(key, 1);
}
