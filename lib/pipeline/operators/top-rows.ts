// Before the shuffle of a `take`, each task keeps only each group's first few rows, since no other can be among the first
// of all.

import { compile } from "../../lines/codec/compile.ts";
import { compareText } from "../../lines/sort/text-order.ts";
import { entered, isOn, threshold } from "../../tuning/fast-paths.ts";
import type { Push, SortColumn } from "../graph/nodes.ts";
import { columnCode, columnsReader, mapKeyReader } from "../rows/layout.ts";
import { asShuffled, compareValues, sizeInMemory } from "../rows/values.ts";
import type { Outlet } from "./outlet.ts";

/** A `take` of more rows than this sends them all. */
export const MOST_TOP_ROWS = isOn("topRows") ? 10_000 : -1;

/** Beyond about this many bytes, the kept rows are sent on. */
const HELD_BYTES = threshold("topRows", "bytes");
const BYTES_PER_ROW = 64;

interface Take {
  keys: string[];
  order: SortColumn[];
  count: number;
  /** The values of a row's line after its key. */
  cellsOf(row: unknown): unknown[];
  lineOf(key: unknown[], cells: unknown[]): string;
}

/** Most kept rows are soon pushed out, so a row's line is made only when it is sent, or to break a tie. */
interface Kept {
  key: unknown[];
  cells: unknown[];
  line: string | undefined;
  bytes: number;
}

export function topRows({ keys, order, count, cellsOf, lineOf }: Take, outlet: Outlet): Push {
  entered("topRows");
  const places = new Map<unknown, number>();
  const groups: Kept[][] = [];
  /** For each full group, the first column of its last row, if that is a number. It rules most rows out in one read. */
  const bars: number[] = [];
  const [mapKeyOf, keyOf] = [mapKeyReader(keys), columnsReader(keys)];
  const firstOf = compile<(row: unknown) => unknown>(
    `(row) => ${order.length > 0 ? columnCode(order[0].name) : "null"}`,
    {},
  );
  const direction = order[0]?.isDescending ? -1 : 1;
  const lineFor = (kept: Kept) => {
    kept.line ??= lineOf(kept.key, kept.cells);
    return kept.line;
  };
  const compareFirst = (first: unknown, kept: Kept) =>
    order.length > 0 ? direction * compareValues(first, kept.cells[0]) : 0;
  const compare = (a: Kept, b: Kept) => compareFirst(a.cells[0], b) || compareText(lineFor(a), lineFor(b));
  let bytes = 0;
  const flush = () => {
    for (const group of groups) for (const kept of group) outlet.write(lineFor(kept));
    places.clear();
    groups.length = 0;
    bars.length = 0;
    bytes = 0;
  };
  outlet.atEnd(flush);
  if (count === 0) return () => {};

  const addGroup = (mapKey: unknown) => {
    places.set(asShuffled(mapKey), groups.length);
    bars.push(Number.NaN);
    return groups.push([]) - 1;
  };
  const offer = (row: unknown, place: number) => {
    const group = groups[place];
    if (group.length === count && compareFirst(firstOf(row), group[count - 1]) > 0) return;
    const [key, cells] = [group[0]?.key ?? keyOf(row).map(asShuffled), cellsOf(row).map(asShuffled)];
    const kept = { key, cells, line: undefined, bytes: BYTES_PER_ROW + sizeInMemory(key) + sizeInMemory(cells) };
    insert(kept, group, compare);
    bytes += kept.bytes - (group.length > count ? (group.pop()?.bytes ?? 0) : 0);
    const bar = order.length > 0 ? group[count - 1]?.cells[0] : undefined;
    bars[place] = typeof bar === "number" ? direction * bar : Number.NaN;
    if (bytes > HELD_BYTES) flush();
  };
  return (row) => {
    const mapKey = mapKeyOf(row);
    const place = places.get(mapKey) ?? addGroup(mapKey);
    const first = firstOf(row);
    if (typeof first !== "number" || !(direction * first > bars[place])) offer(row, place);
  };
}

/** By a binary search. */
function insert<T>(item: T, list: T[], compare: (a: T, b: T) => number): void {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(list[middle], item) <= 0) low = middle + 1;
    else high = middle;
  }
  for (let at = list.length; at > low; at--) list[at] = list[at - 1];
  list[low] = item;
}
