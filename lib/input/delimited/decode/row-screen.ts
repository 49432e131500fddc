import type { Bound } from "../../rows/binding.ts";
import { isMarker } from "../../rows/missing.ts";
import { directKind, type ParsedColumn, type RowParser } from "../../rows/row-parser.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";

/** 1 for the bytes that a blank row may consist of, beside its delimiter. Those of wide blanks are among the high ones. */
const FILLER = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte <= 32 || byte === 34 || byte > 127),
);

/** Each ASCII letter or digit in lower case, and 0 for any other byte. */
const FOLDED = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  /[a-z\d]/i.test(String.fromCharCode(byte)) ? byte | 32 : 0,
);

function hashOfName(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++)
    if (FOLDED[bytes[at]] !== 0) hash = Math.imul(hash + FOLDED[bytes[at]], 0x9e3779b1);
  return hash >>> 16;
}

/**
 * A blank row or a repeated header is no row, but the decoders see only the wanted cells and could take it for one.
 * This marks each row that might be such for the slow path, where RowParser decides.
 */
export class RowScreen {
  private readonly seeksBlanks: boolean;
  private readonly seeksHeaders: boolean;
  /** 1 for the hash of each name in the header. */
  private readonly names = new Uint8Array(1 << 16);
  /** 1 for each folded byte that a name begins with, and for 0, which may come before it. */
  private readonly initials = new Uint8Array(256).fill(1, 0, 1);
  private longestName = 0;
  /** The typed columns of a part file that are passed on whole. RowParser deals with their marks. */
  private readonly whole: ParsedColumn[];

  constructor(private readonly parser: RowParser) {
    const { bound, header, format } = parser;
    this.whole = bound.flatMap((column) => column.members ?? column).filter(({ isWhole }) => isWhole);
    this.seeksBlanks = bound.every(({ optional, index }) => optional || index < 0);
    // The decoders of numbers and dates reject a header's words, and so catch most headers themselves.
    const trips = ({ index }: Bound) => {
      const name = header.keys[index] ?? "";
      return header.keys.length === format.names.length && /^[a-z]/.test(name) && !isMarker(name);
    };
    this.seeksHeaders = header.keys.length > 0 && !bound.filter(directKind).some(trips);
    for (const name of header.keys.map((key) => Buffer.from(key))) {
      this.names[hashOfName(name, 0, name.length)] = 1;
      this.initials[FOLDED[name.find((byte) => FOLDED[byte] !== 0) ?? 0]] = 1;
      this.longestName = Math.max(this.longestName, 16 + 2 * name.length);
    }
  }

  /** A column's cells lie where the tokenizer found them. */
  cellOf(column: ParsedColumn): ParsedColumn {
    return column;
  }

  screen({ arena, count, slow, starts }: Tokenizer): void {
    const { rows, marks, bytes } = arena;
    const { names, initials, longestName } = this;
    const { guarded, format } = this.parser;
    const delimiter = format.delimiter.charCodeAt(0);
    for (let i = 0; this.seeksBlanks && i < count; i++) {
      let at = starts[i];
      if (FILLER[bytes[at]] === 0 && bytes[at] !== delimiter) continue;
      const end = marks[rows[i] + format.names.length];
      while (at < end && (FILLER[bytes[at]] === 1 || bytes[at] === delimiter)) at++;
      if (at >= end) slow[i] = 1;
    }
    for (let i = 0; this.seeksHeaders && i < count; i++) {
      let cell = rows[i];
      if (initials[FOLDED[bytes[starts[i]]]] === 0) continue;
      const last = cell + 2;
      for (; cell < last; cell++) {
        if (
          marks[cell + 1] - marks[cell] > longestName ||
          names[hashOfName(bytes, marks[cell] + 1, marks[cell + 1])] === 0
        )
          break;
      }
      if (cell === last) slow[i] = 1;
    }
    for (const { index, type } of this.whole) {
      if (type !== format.types?.[index]) slow.fill(1, 0, count);
      for (let i = 0; i < count; i++) if (bytes[marks[rows[i] + index] + 1] === 92) slow[i] = 1;
    }
    for (const index of guarded) {
      for (let i = 0; i < count; i++) {
        const end = marks[rows[i] + index + 1];
        if (end - marks[rows[i] + index] > (bytes[end - 1] === 13 ? 2 : 1)) slow[i] = 1;
      }
    }
  }
}

/** A row that `between` drops still takes the slow path if it could settle a column's decimal mark or date order. */
export function markVoters(
  { arena: { rows, marks, bytes }, count, slow }: Tokenizer,
  columns: readonly ParsedColumn[],
  isDropped: (row: number) => boolean,
): void {
  for (const { column, own, index } of columns) {
    const open = column.shows?.filter((question) => own[question] === undefined) ?? [];
    for (let i = 0; open.length > 0 && i < count; i++) {
      if (!isDropped(i)) continue;
      const start = marks[rows[i] + index] + 1;
      const end = marks[rows[i] + index + 1];
      // Whole numbers show no decimal mark, and a date that begins with its year shows no order.
      const stop = open[0] === "dateOrder" ? Math.min(start + 4, end) : end;
      let at = start;
      while (at < stop && (bytes[at] - 48) >>> 0 < 10) at++;
      if ((at < stop && bytes[at] !== 13) || open.includes("holds")) slow[i] = 1;
    }
  }
}
