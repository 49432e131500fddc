import { isUtf8 } from "node:buffer";
import type { LineBuffer } from "../../../lines/codec/line-buffer.ts";
import { entered, isOn } from "../../../tuning/fast-paths.ts";
import type { FieldCopier } from "../../batch/batch.ts";
import type { CellDecoder } from "../../bytes/encoding.ts";
import type { ParsedColumn, RowParser } from "../../rows/row-parser.ts";
import { COLUMNS_AT, FIELD_BOUNDS_AT, FIELDS_AT, FIELDS_LIMIT, MARKS_AT, MAX_CELLS, ROWS_AT } from "../scan/arena.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { CellReader } from "./cell-reader.ts";

const toWholeWord = (at: number) => (at + 3) & ~3;

/**
 * Writes some cells of each row as the fields of a line. Most cells need no trimming or escaping, so a SIMD kernel copies
 * runs of rows that have only such.
 */
export class CellCopier implements FieldCopier<Tokenizer> {
  private readonly readers: CellReader[];
  /** Each member's place in a row, or −1 for one of the `constants`. */
  private readonly columns: Int32Array;
  private readonly constants: string[];
  private readonly usesKernel: boolean;
  /** The batch that `isClean` is about. */
  private batch: unknown;
  /** A cell's bytes are its text. */
  private isClean = false;

  constructor(
    members: readonly ParsedColumn[],
    private readonly parser: RowParser,
    text: CellDecoder,
  ) {
    this.readers = members.map((member) => new CellReader(member, parser, text));
    this.columns = Int32Array.from(members, ({ index }) => index);
    this.constants = members.map((member) =>
      member.index < 0 ? String(parser.valueIfSound(member, member.constant) ?? "") : "",
    );
    this.usesKernel =
      isOn("simdCopy") && members.length > 0 && members.length <= MAX_CELLS && !this.constants.some(Boolean);
  }

  copy(tokenizer: Tokenizer, from: number, to: number, buffer: LineBuffer, bounds: Int32Array): number {
    const { slow, batchBytes } = tokenizer;
    if (this.batch !== batchBytes) this.isClean = !this.parser.flags.missing?.length && isUtf8(batchBytes);
    this.batch = batchBytes;
    let end = from;
    while (end < to && slow[end] === 0) end++;
    const usesKernel = this.usesKernel && this.isClean;
    if (usesKernel) tokenizer.arena.columns.set(this.columns);
    for (let row = from; row < end; row++) {
      if (usesKernel) row += this.copyPlainRows(tokenizer, row, end, buffer, bounds, 2 * (row - from));
      if (row === end) break;
      buffer.at = toWholeWord(buffer.at);
      bounds[2 * (row - from)] = buffer.at;
      if (!this.encode(tokenizer, row, buffer)) {
        slow[row] = 1;
        return row;
      }
      buffer.view.setInt32(buffer.at, 0);
      bounds[2 * (row - from) + 1] = buffer.at;
    }
    return end;
  }

  /** Returns how many rows it copied. Their bounds go into `bounds` from `place` on. */
  private copyPlainRows(
    { arena }: Tokenizer,
    from: number,
    to: number,
    buffer: LineBuffer,
    bounds: Int32Array,
    place: number,
  ): number {
    const start = toWholeWord(buffer.at);
    const quote = this.parser.format.quote === "none" ? -1 : 34;
    const count = arena.kernels.copyCells(
      ROWS_AT + 4 * from,
      to - from,
      MARKS_AT,
      COLUMNS_AT,
      this.columns.length,
      quote,
      FIELDS_AT,
      FIELDS_LIMIT,
      FIELD_BOUNDS_AT,
      start - FIELDS_AT,
    );
    if (count === 0) return 0;
    entered("simdCopy");
    const end = arena.fieldBounds[2 * count - 1];
    bounds.set(arena.fieldBounds.subarray(0, 2 * count), place);
    buffer.reserve(end - buffer.at);
    arena.bytes.copy(buffer.bytes, start, FIELDS_AT, FIELDS_AT + toWholeWord(end - start));
    buffer.at = end;
    return count;
  }

  /** Takes a row cell by cell. False if it must take the slow path. */
  private encode({ arena: { rows, marks, bytes } }: Tokenizer, row: number, buffer: LineBuffer): boolean {
    const { columns, readers } = this;
    for (let i = 0; i < columns.length; i++) {
      buffer.reserve(1);
      if (i > 0) buffer.byte(9);
      if (columns[i] < 0) {
        buffer.text(this.constants[i]);
        continue;
      }
      const start = marks[rows[row] + columns[i]] + 1;
      const stop = marks[rows[row] + columns[i] + 1];
      const end = bytes[stop - 1] === 13 ? stop - 1 : stop;
      const quotes = readers[i].quotesAround(bytes, start, end);
      if (this.isClean && buffer.plainText(bytes, start + quotes, end - quotes)) continue;
      const value = readers[i].parse(bytes, start, stop);
      if (value === undefined) return false;
      buffer.text(String(value ?? ""));
    }
    return true;
  }
}
