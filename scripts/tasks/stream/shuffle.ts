// Hadoop's shuffle of keys and values, on top of one that sorts whole lines. A shuffled line is a sort key, the length of
// the real key (and a dot if there is no value), and then that key and its value.

import { sortable } from "../../../lib/lines/codec/sortable.ts";
import { hashBytes } from "../../../lib/lines/sort/partition.ts";
import type { Pair, Shuffle } from "./conversion.ts";
import { fieldHash, sortKey } from "./key-spec.ts";

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r" };
const ESCAPED: Record<string, string> = { "\\": "\\", n: "\n", r: "\r" };

// A replacement by a function is slow even where nothing matches.
const escaped = (text: string) => (/[\\\n\r]/.test(text) ? text.replace(/[\\\n\r]/g, (unit) => ESCAPES[unit]) : text);

export function shuffled(
  key: string,
  value: string | undefined,
  { comparator, keySeparator, hasOffsets }: Shuffle,
): string {
  const order = hasOffsets ? sortable(key) : sortKey(key, comparator, keySeparator);
  return `${order}\t${key.length}${value === undefined ? "." : ""}\t${escaped(key)}${escaped(value ?? "")}`;
}

export function unshuffled(line: string): Pair {
  const first = line.indexOf("\t");
  const second = line.indexOf("\t", first + 1);
  const length = Number(line.slice(first + 1, second));
  const escaped = line.slice(second + 1);
  const pair = escaped.includes("\\") ? escaped.replace(/\\(.)/g, (_, unit) => ESCAPED[unit]) : escaped;
  return [pair.slice(0, length), line[second - 1] === "." ? undefined : pair.slice(length)];
}

export function hashOf(key: string, { partitioner, keySeparator, hasOffsets }: Shuffle): number {
  if (partitioner) return fieldHash(key, partitioner, keySeparator);
  return hasOffsets ? Number(key) | 0 : hashBytes(key, 1);
}
