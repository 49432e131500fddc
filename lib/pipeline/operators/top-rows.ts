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
const MOST_INDEX = 2 ** 20 - 1;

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
  /** The first column of the order, negated if it descends. NaN if it is no number. */
  rank: number;
  key: unknown[];
  cells: unknown[];
  line: string | undefined;
  bytes: number;
}

export function topRows({ keys, order, count, cellsOf, lineOf }: Take, outlet: Outlet): Push {
  entered("topRows");
  const places = new Places();
  const groups: Kept[][] = [];
  /** For each full group, the rank of its last row. It rules most rows out in one read. */
  const lastRanks: number[] = [];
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
  const compareFirst = (rank: number, first: unknown, kept: Kept) =>
    rank - kept.rank || (order.length > 0 ? direction * compareValues(first, kept.cells[0]) : 0);
  const compare = (a: Kept, b: Kept) => compareFirst(a.rank, a.cells[0], b) || compareText(lineFor(a), lineFor(b));
  let bytes = 0;
  const flush = () => {
    for (const group of groups) for (const kept of group) outlet.write(lineFor(kept));
    places.clear();
    groups.length = 0;
    lastRanks.length = 0;
    bytes = 0;
  };
  outlet.atEnd(flush);
  if (count === 0) return () => {};

  const addGroup = (mapKey: unknown) => {
    places.set(asShuffled(mapKey), groups.length);
    lastRanks.push(Number.NaN);
    return groups.push([]) - 1;
  };
  const offer = (row: unknown, place: number, rank: number) => {
    const group = groups[place];
    if (group.length === count && compareFirst(rank, firstOf(row), group[count - 1]) > 0) return;
    const [key, cells] = [group[0]?.key ?? keyOf(row).map(asShuffled), cellsOf(row).map(asShuffled)];
    const kept = { rank, key, cells, line: undefined, bytes: BYTES_PER_ROW + sizeInMemory(key) + sizeInMemory(cells) };
    const last = group.length === count ? group[count - 1] : undefined;
    if (last !== undefined && compare(last, kept) <= 0) return;
    bytes += kept.bytes - (last?.bytes ?? 0);
    if (last === undefined) insert(kept, group, group.length, compare);
    else insert(overwrite(last, kept), group, count - 1, compare);
    if (group.length === count) lastRanks[place] = group[count - 1].rank;
    if (bytes > HELD_BYTES) flush();
  };
  return (row) => {
    const mapKey = mapKeyOf(row);
    const place = places.get(mapKey) ?? addGroup(mapKey);
    const first = firstOf(row);
    const rank = typeof first === "number" ? direction * first : Number.NaN;
    if (!(rank > lastRanks[place])) offer(row, place, rank);
  };
}

/** Each key's place among the groups. A Map takes several reads from memory to find a key, and an array takes one. */
class Places {
  private readonly byKey = new Map<unknown, number>();
  /** For small whole keys, one more than the place. */
  private readonly byIndex = new Int32Array(MOST_INDEX + 1);
  private indexes = 0;

  get(key: unknown): number | undefined {
    if (!isIndex(key)) return this.byKey.get(key);
    return this.byIndex[key] > 0 ? this.byIndex[key] - 1 : undefined;
  }

  set(key: unknown, place: number): void {
    if (isIndex(key)) {
      this.byIndex[key] = place + 1;
      this.indexes = Math.max(this.indexes, key + 1);
    } else {
      this.byKey.set(key, place);
    }
  }

  clear(): void {
    this.byKey.clear();
    this.byIndex.fill(0, 0, this.indexes);
    this.indexes = 0;
  }
}

function isIndex(key: unknown): key is number {
  return typeof key === "number" && (key & MOST_INDEX) === key;
}

/** Puts a row into the objects of one that it pushes out. New objects would live just long enough for the collector to move them. */
function overwrite(old: Kept, { rank, cells, line, bytes }: Kept): Kept {
  old.rank = rank;
  old.line = line;
  old.bytes = bytes;
  for (let i = 0; i < cells.length; i++) old.cells[i] = cells[i];
  return old;
}

/** Among the first `length` items of a list, by a binary search. */
function insert<T>(item: T, list: T[], length: number, compare: (a: T, b: T) => number): void {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(list[middle], item) <= 0) low = middle + 1;
    else high = middle;
  }
  for (let at = length; at > low; at--) list[at] = list[at - 1];
  list[low] = item;
}
