import type { BadRow } from "../../values/errors.ts";
import type { Pause, TakesKeyedRows } from "./totals-hooks.ts";

/** Takes what a reader finds. */
export interface RowSink {
  /** Gets a row, or a line when there is no table. May return a promise, and may throw a BadRow. */
  handle: ((row: never) => unknown) & { keyed?: TakesKeyedRows };
  pause: Pause;
  bad(fault: BadRow, line: number, record: string): void;
  missing(column: string): void;
  note(note: string): void;
}

export interface Tally {
  lines: number;
  rows: number;
  /** Repeats of the header, which were passed over. */
  headers: number;
  /** Rows whose cells are all empty, which were passed over too. */
  empty: number;
  /** The first row, if it was taken for data although it could be a header. */
  firstRow?: string;
}
