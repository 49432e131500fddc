import type { BadRow } from "../../values/errors.ts";

/** Has work to do between two rows whenever `due` is set, as a full merge table does. */
export interface Pause {
  due: boolean;
  run(): void;
}

/** Takes what a reader finds. */
export interface RowSink {
  /** Gets a row, or a line when there is no table. May return a promise, and may throw a BadRow. */
  handle(row: never): unknown;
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
}
