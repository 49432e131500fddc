import { Misuse } from "../../values/misuse.ts";
import { printable } from "../../values/printable.ts";

const NUMBER = /^ *([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)? *$/i;

/** Released jobs print these in number columns. */
const MOMENT = /^(\d{4}-\d\d-\d\d([T ]\d\d:\d\d[\d:.+Z-]*)?|\d\d:\d\d(:[\d.]+)?)$/;

/** Sees that a line of the result has numbers, dates, times or nothing where the job declares them. */
export class NumberCells {
  /** The names of those columns, by their field from 0. */
  private readonly names: (string | undefined)[] = [];

  /** Each is `FIELD=NAME`, with fields from 1. */
  constructor(columns: readonly string[]) {
    for (const column of columns) this.names[Number.parseInt(column, 10) - 1] = column.replace(/^\d+=/, "");
  }

  /** Whether a field that has just been written needs no further check. */
  isSurelyRight(index: number, bytes: Buffer, start: number, end: number): boolean {
    return this.names[index] === undefined || endOfDigits(bytes, start, end) === end;
  }

  /** The line ends with an LF at `end`. */
  check(bytes: Buffer, start: number, end: number): void {
    const { names } = this;
    for (let at = start, index = 0; index < names.length && at < end; index++, at++) {
      const from = at;
      if (names[index] !== undefined) at = endOfDigits(bytes, at, end);
      const plain = at;
      while (bytes[at] !== 9 && at < end) at++;
      if (at === plain || names[index] === undefined) continue;
      const cell = bytes.toString("latin1", from, at);
      if (NUMBER.test(cell) || MOMENT.test(cell)) continue;
      throw new Misuse(
        `It printed "${printable(bytes.toString("utf8", from, at), 60)}" in the column ${names[index]}, which the job declares a number. ` +
          `Print a number or nothing there, or declare it "text" or "numberOrText". The row is: ${printable(bytes.toString("utf8", start, end), 200)}`,
      );
    }
  }
}

/** Passes over a number with no sign or exponent. */
function endOfDigits(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] >= 48 && bytes[at] <= 57) at++;
  if (at < end && bytes[at] === 46 && at > start) for (at++; at < end && bytes[at] >= 48 && bytes[at] <= 57; ) at++;
  return at;
}
