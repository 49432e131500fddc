// The reference for scan.wat and copy.wat, and the fallback where WebAssembly or its SIMD cannot be had.

import { plainNumber } from "../../../values/decimal.ts";

/** Arguments that name arrays are byte addresses in the shared memory. */
export interface Kernels {
  /**
   * Finds the structure of the bytes from `at` to `end`, and returns the number of LFs.
   * - `marks` gets `at − 1`, then the position of every delimiter and LF.
   * - `lines` gets the index in `marks` of every LF.
   * - `specials` gets the position of every quote and CR, then `end`.
   */
  scan(
    at: number,
    end: number,
    delimiter: number,
    quote: number,
    marks: number,
    lines: number,
    specials: number,
  ): number;
  /**
   * For each of `count` indexes in `rows`, reads the cell that lies between that mark and the next as a plain
   * decimal into `out`, less any `quote` at both its ends. Writes NaN for a cell that it leaves to slower code, and
   * returns how many it left.
   */
  numbers(rows: number, count: number, marks: number, decimal: number, quote: number, out: number): number;

  /**
   * Returns 1 if a line of JSON has the shape whose pieces lie at `pieces`, and writes the bounds of its values. Returns 0
   * to leave the line to Shapes.match, which is also its plain version.
   */
  matchShape(at: number, end: number, pieces: number, bounds: number): number;

  /**
   * For each of `count` indexes in `rows`, writes the cells in `width` `columns` to `out` as the fields of a line. A column
   * of −1 is an empty field. `bounds` gets where each row starts and ends, plus `shift`. Returns how many rows it wrote
   * before one that would pass `limit`, or whose cells need more than their quotes taken off. CellCopier encodes that row,
   * and is also the plain version.
   */
  copyCells(
    rows: number,
    count: number,
    marks: number,
    columns: number,
    width: number,
    quote: number,
    out: number,
    limit: number,
    bounds: number,
    shift: number,
  ): number;
}

export function plainKernels(memory: ArrayBuffer): Kernels {
  const bytes = new Uint8Array(memory);
  const ints = new Int32Array(memory);
  const doubles = new Float64Array(memory);
  return {
    scan(at, end, delimiter, quote, marks, lines, specials) {
      let markCount = 1;
      let lineCount = 0;
      let special = specials >> 2;
      ints[marks >> 2] = at - 1;
      for (let i = at; i < end; i++) {
        const byte = bytes[i];
        if (byte === 10) ints[(lines >> 2) + lineCount++] = markCount;
        if (byte === 10 || byte === delimiter) ints[(marks >> 2) + markCount++] = i;
        if (byte === 13 || byte === quote) ints[special++] = i;
      }
      ints[special] = end;
      return lineCount;
    },
    matchShape: () => 0,
    copyCells: () => 0,
    numbers(rows, count, marks, decimal, quote, out) {
      let left = 0;
      for (let i = 0; i < count; i++) {
        const cell = (marks >> 2) + ints[(rows >> 2) + i];
        const start = ints[cell] + 1;
        const end = ints[cell + 1];
        const quotes = Number(bytes[start] === quote && bytes[end - 1] === quote);
        const value = plainNumber(bytes, start + quotes, end - quotes, decimal);
        doubles[(out >> 3) + i] = value;
        if (Number.isNaN(value)) left++;
      }
      return left;
    },
  };
}
