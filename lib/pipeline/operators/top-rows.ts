// Before the shuffle of a `take`, each task keeps only each group's first few rows, since no other can be among the first
// of all.

import { compareText } from "../../lines/sort/text-order.ts";
import { entered, isOn, threshold } from "../../tuning/fast-paths.ts";
import type { Push, SortColumn } from "../graph/nodes.ts";
import { columnsReader, mapKeyReader } from "../rows/layout.ts";
import { asShuffled, compareValues } from "../rows/values.ts";
import type { Outlet } from "./outlet.ts";

/** A `take` of more rows than this sends them all. */
export const MOST_TOP_ROWS = isOn("topRows") ? 10_000 : -1;

/** Beyond about this many bytes, the kept rows are sent on. */
const HELD_BYTES = threshold("topRows", "bytes");
const BYTES_PER_ROW = 160;

interface Take {
  keys: string[];
  order: SortColumn[];
  count: number;
  lineOf(row: unknown): string;
}

interface Kept {
  line: string;
  /** The first column to sort by. It rules most rows out before they are encoded. */
  first: unknown;
}

export function topRows({ keys, order, count, lineOf }: Take, outlet: Outlet): Push {
  entered("topRows");
  const groups = new Map<unknown, Kept[]>();
  const mapKeyOf = mapKeyReader(keys);
  const firstOf = columnsReader(order.slice(0, 1).map(({ name }) => name));
  const direction = order[0]?.isDescending ? -1 : 1;
  let bytes = 0;
  const flush = () => {
    for (const kept of groups.values()) for (const { line } of kept) outlet.write(line);
    groups.clear();
    bytes = 0;
  };
  outlet.atEnd(flush);
  if (count === 0) return () => {};

  return (row) => {
    const mapKey = mapKeyOf(row);
    const kept = groups.get(mapKey) ?? [];
    const first = firstOf(row)[0];
    if (kept.length === count && direction * compareValues(first, kept[count - 1].first) > 0) return;
    if (kept.length === 0) groups.set(asShuffled(mapKey), kept);
    const line = lineOf(row);
    kept.splice(placeOf(line, kept), 0, { line, first: asShuffled(first) });
    const dropped = kept.length > count ? kept.pop() : undefined;
    bytes += dropped ? line.length - dropped.line.length : line.length + BYTES_PER_ROW;
    if (bytes > HELD_BYTES) flush();
  };
}

/** A binary search for where a line belongs. */
function placeOf(line: string, kept: readonly Kept[]): number {
  let [low, high] = [0, kept.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareText(kept[middle].line, line) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
