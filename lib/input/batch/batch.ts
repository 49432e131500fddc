// Every format is read in the same way. Its reader fills a batch with some rows. Its decoders turn that batch into typed
// columns, one column at a time, in a tight loop. One loop then calls the mapper, or adds the columns to its totals.
//
// A decoder handles only the common cases, and reports no errors. It marks any other row as `slow`. RowParser then parses
// that row from the start, and so defines what every row means.

import type { LineBuffer } from "../../lines/codec/line-buffer.ts";
import { threshold } from "../../tuning/fast-paths.ts";
import type { NoRow, ParsedColumn, ParsedRow } from "../rows/row-parser.ts";
import type { KeyedRows } from "../rows/totals-hooks.ts";

/** The room in a batch. */
export const BATCH_ROWS = 1024;

/** How many rows a reader puts into one. */
export const FULL_BATCH = Math.min(threshold("batchDecoding", "rows"), BATCH_ROWS);

export interface Batch {
  count: number;
  /** 1 for each row that must take the slow path. */
  readonly slow: Uint8Array;
  /** Each row's first line, from 1 at the start of its split. */
  readonly lineNumbers: Float64Array;
  /** Puts a row in the place of an earlier one, which is dropped. */
  moveRow(from: number, to: number): void;
}

/** What a format does with its batches. */
export interface BatchFormat<B extends Batch> {
  /** The slow path. With no table it gives the bare line. */
  parse(batch: B, row: number): ParsedRow | NoRow | string;
  /** For the report of a bad row. */
  recordText(batch: B, row: number): string;
  /** Without them every row takes the slow path. */
  decoders?: Decoders<B>;
}

export interface Decoders<B> {
  /** Comes first for each batch, and marks the rows that no column's decoder could tell to be unusual. */
  screen?(batch: B): void;
  /** Marks those of the rows outside the table's range that must take the slow path all the same. */
  screenDropped?(batch: B, isDropped: (row: number) => boolean): void;
  decoderOf(column: ParsedColumn): ColumnDecoder<B>;
  copierOf(columns: readonly ParsedColumn[]): FieldCopier<B>;
}

/** In a Float64Array, NaN is a missing value. */
export type Values = Float64Array | Int32Array | unknown[];

export interface ColumnDecoder<B> {
  readonly values: Values;
  readonly spread?: Spread;
  decode(batch: B): void;
}

/** For a batch of text: how often a cell differs from the one above, and a hash of each. */
export interface Spread {
  changes: number;
  readonly hashes: Uint8Array;
}

/** Writes some cells of each row as the fields of a line, with no string for each. */
export interface FieldCopier<B> {
  /**
   * Encodes the rows from `from` to `to`, and writes where each starts and ends to `bounds`. Each starts at a multiple
   * of four bytes and is padded with zeros, so that keys compare a word at a time. Stops at a row for the slow path,
   * and returns it.
   */
  copy(batch: B, from: number, to: number, buffer: LineBuffer, bounds: Int32Array): number;
  /** The numbers that the file itself has for those fields, as Parquet's dictionaries. It may mark rows as slow. */
  dictionaryOf?(batch: B): KeyedRows["dictionary"];
}

/** A string that has been a property name is unique in V8, so that comparing two is comparing addresses. */
export function interned(value: unknown): unknown {
  return typeof value === "string" ? Object.keys({ __proto__: null, [value]: 0 })[0] : value;
}
