// What a table of totals and the reader that feeds it know of each other.

import type { LineBuffer } from "../../lines/codec/line-buffer.ts";

/** Has work to do between two rows whenever `due` is set, as a full merge table does. */
export interface Pause {
  due: boolean;
  run(): void;
}

/** Rows of a batch whose cells are a key, as text, and then numbers. */
export interface KeyedRows {
  /**
   * Writes the rows' keys as the fields of lines, as CellCopier does. Returns the first row that must go to the
   * handler.
   */
  writeKeys(from: number, to: number, buffer: LineBuffer, bounds: Int32Array): number;
  /** A column for each cell after the key. NaN is a missing value. */
  numbers: readonly Float64Array[];
  /** Rows that have the same id have the same key, in every batch with the same `entries`. An id is −1 or more. */
  dictionary?: { ids: Int32Array; entries: { readonly length: number } };
}

/** A handler that can also take such rows many at a time, with no string or object for each. */
export interface TakesKeyedRows {
  keyCells: number;
  numberCells: number;
  /** Returns the first row that it did not take. */
  takeRows(rows: KeyedRows, from: number, to: number): number;
}
