import type { Dialect } from "../../protocol/file-format.ts";
import { decodeLeniently } from "../bytes/encoding.ts";
import type { Head } from "../bytes/head.ts";
import { recordAt, type WalkedRecord } from "../delimited/scan/cells.ts";
import { isBlank } from "../rows/file-format.ts";
import { shownBy } from "../rows/inference.ts";

/** The header is looked for in this many records, and numbers and dates are judged on as many after it. */
export const SAMPLE_RECORDS = 50;

export type Bytes = Pick<Head, "head" | "whole">;

/** The first records from `start` on, less the blank ones. */
export function sample({ head, whole }: Bytes, dialect: Dialect, start: number, most = SAMPLE_RECORDS): WalkedRecord[] {
  const records: WalkedRecord[] = [];
  for (let at = start; at < head.length && records.length < most; ) {
    const record = recordAt(head, at, whole, dialect, decodeLeniently);
    if (record === undefined) break;
    if (!isBlank(record.cells)) records.push(record);
    at = record.next;
  }
  return records;
}

/** The number of cells that most records have; of those that tie, the last to reach that count. */
export function usualWidth(records: readonly { cells: readonly string[] }[]): number {
  const counts = new Map<number, number>();
  let best = 0;
  for (const { length } of records.map(({ cells }) => cells)) {
    counts.set(length, (counts.get(length) ?? 0) + 1);
    if ((counts.get(length) ?? 0) >= (counts.get(best) ?? 0)) best = length;
  }
  return best;
}

/** Whether a cell is a number, a date or a time, as a column's name seldom is. */
export function isValue(cell: string): boolean {
  const shown = /^\D{0,12}\d/.test(cell) ? shownBy("holds", cell) : undefined;
  return shown === "numbers" || shown === "times";
}
