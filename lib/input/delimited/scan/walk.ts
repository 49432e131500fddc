import type { Quoting } from "../../../protocol/file-format.ts";
import { MAX_CELLS } from "./arena.ts";

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

/** More bytes are needed to tell where the record ends. */
export const INCOMPLETE = -1;
/** The input ends inside quotes. */
export const UNCLOSED = -2;
/** Quotes span lines and close in the middle of a cell: a stray quote has swallowed rows. */
const STRAY_QUOTE = -3;
export const TOO_WIDE = -4;

/**
 * Finds one record's cells byte by byte. This is what defines a record: it ends at LF, CRLF or a lone CR outside
 * quotes, and a quote counts only as the first character of a cell, after any blanks.
 */
export class Walker {
  /** How many cells the last record had. */
  cells = 0;
  /** Text followed a closing quote in the last record, as in `"Joe's" Diner`. */
  irregular = false;

  /** A delimiter of LF makes each line one cell. */
  constructor(
    readonly delimiter: number,
    readonly quote: Quoting,
  ) {}

  /**
   * Writes `start − 1` and then each cell's end to `marks`, from index `at`. Returns where the next record
   * starts, or one of the negative codes above. `final` says that nothing follows `bytes`.
   */
  walk(bytes: Buffer, start: number, final: boolean, marks: Int32Array, at: number): number {
    const { delimiter } = this;
    const quoting = this.quote !== "none";
    this.irregular = false;
    const end = bytes.length;
    marks[at] = start - 1;
    for (let i = start, cells = 1; cells <= MAX_CELLS; i++, cells++) {
      if (quoting) {
        i = this.skipBlanks(bytes, i);
        if (i < end && bytes[i] === QUOTE) {
          i = this.skipQuoted(bytes, i, final);
          if (i < 0) return i;
        }
      }
      let byte = 0;
      for (; i < end; i++) {
        byte = bytes[i];
        if (byte === delimiter || byte === LF || byte === CR) break;
      }
      marks[at + cells] = i;
      this.cells = cells;
      if (i === end) return final ? end : INCOMPLETE;
      if (byte === LF) return i + 1;
      if (byte === CR) {
        if (i + 1 === end) return final ? end : INCOMPLETE;
        return bytes[i + 1] === LF ? i + 2 : i + 1;
      }
    }
    return TOO_WIDE;
  }

  private skipBlanks(bytes: Buffer, start: number): number {
    let i = start;
    while (i < bytes.length && (bytes[i] === SPACE || bytes[i] === TAB) && bytes[i] !== this.delimiter) i++;
    return i;
  }

  private skipQuoted(bytes: Buffer, open: number, final: boolean): number {
    let after = open;
    do {
      const close = (this.quote === "backslash" ? nextUnescapedQuote : nextQuote)(bytes, after + 1);
      if (close < 0) return final ? UNCLOSED : INCOMPLETE;
      after = close + 1;
    } while (after < bytes.length && bytes[after] === QUOTE);
    const next = this.skipBlanks(bytes, after);
    if (next === bytes.length || bytes[next] === this.delimiter || bytes[next] === LF || bytes[next] === CR)
      return next;
    this.irregular = true;
    return countLines(bytes, open, after) > 0 ? STRAY_QUOTE : next;
  }
}

/** A loop beats a call into `indexOf` on short cells, and loses on long ones. */
function nextQuote(bytes: Buffer, start: number): number {
  const near = Math.min(start + 32, bytes.length);
  for (let i = start; i < near; i++) if (bytes[i] === QUOTE) return i;
  return bytes.indexOf(QUOTE, near);
}

function nextUnescapedQuote(bytes: Buffer, start: number): number {
  for (let i = start; i < bytes.length; i += bytes[i] === BACKSLASH ? 2 : 1) if (bytes[i] === QUOTE) return i;
  return -1;
}

/** The number of line ends between two positions. */
export function countLines(bytes: Buffer, start: number, end: number): number {
  let lines = 0;
  for (let i = start; i < end; i++) {
    if (bytes[i] === LF || (bytes[i] === CR && (i + 1 === end || bytes[i + 1] !== LF))) lines++;
  }
  return lines;
}
