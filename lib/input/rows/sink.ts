import type { LineBuffer } from "../../lines/line-buffer.ts";
import type { BadRow } from "../../values/errors.ts";

/** Has work to do between two rows whenever `due` is set, as a full merge table does. */
export interface Pause {
  due: boolean;
  run(): void;
}

/** Rows of a batch whose cells are a key, as text, and then numbers. */
export interface KeyedRows {
  /** Spells the rows' keys as the fields of lines, as CellCopier does. Returns the first row that must go to the handler. */
  writeKeys(from: number, to: number, buffer: LineBuffer, bounds: Int32Array): number;
  /** A column for each cell after the key. NaN is a missing value. */
  numbers: readonly Float64Array[];
}

/** A handler that can also take such rows many at a time, with no string or object for each. */
export interface TakesKeyedRows {
  keyCells: number;
  numberCells: number;
  /** Returns the first row that it did not take. */
  takeRows(rows: KeyedRows, from: number, to: number): number;
}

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
  /** See Form. */
  firstRow?: string;
}

let returned: unknown;

/** Takes what a handler returned. Gives a promise if there is something to wait for. */
export function waitFor(result: unknown): Promise<unknown> | undefined {
  if (result === undefined) return undefined;
  if (typeof (result as PromiseLike<unknown> | null)?.then === "function") return Promise.resolve(result);
  returned = result;
  return undefined;
}

/** Takes what an async handler's promise gave. */
export function noteReturned(value: unknown): void {
  if (value !== undefined) returned = value;
}

/** The last value that a handler returned. A job that means it as its output has made a mistake. */
export function lastReturned(): unknown {
  return returned;
}
