// Picks the decoder for each column, and holds those of numbers and dates.

import { isDate } from "../../../values/calendar.ts";
import { plainNumber, survivesAsDouble } from "../../../values/decimal.ts";
import type { ColumnDecoder } from "../../batch/batch.ts";
import { BATCH_ROWS } from "../../batch/batch.ts";
import type { CellDecoder } from "../../bytes/encoding.ts";
import { isMarker } from "../../rows/missing.ts";
import { directKind, type ParsedColumn, type RowParser } from "../../rows/row-parser.ts";
import { missingNumbers } from "../../rows/spelling.ts";
import { column } from "../../rows/table.ts";
import { MARKS_AT, NUMBERS_AT, ROWS_AT } from "../scan/arena.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { firstWordOf, lastWordOf } from "./cell-cache.ts";
import { CellReader } from "./cell-reader.ts";
import { TextColumnDecoder } from "./text-decoder.ts";

export function decoderFor(bound: ParsedColumn, parser: RowParser, text: CellDecoder): ColumnDecoder<Tokenizer> {
  const cells = new CellReader(bound, parser, text);
  if (directKind(bound) === "number") return new NumberDecoder(bound, parser);
  // The quick way through a date knows nothing of --missing.
  if (directKind(bound) === "date" && !parser.flags.missing?.some((marker) => /\d/.test(marker)))
    return new DateDecoder(bound.index, cells);
  return new TextColumnDecoder(
    bound.index,
    cells,
    bound.column.parse === column.text.parse && !parser.flags.missing?.length,
  );
}

/** In an optional column, NaN stands for an empty cell. */
class NumberDecoder implements ColumnDecoder<Tokenizer> {
  readonly values = new Float64Array(BATCH_ROWS);

  private readonly markers: number[];

  constructor(
    private readonly bound: ParsedColumn,
    private readonly parser: RowParser,
  ) {
    // A marker may be written with either decimal mark.
    this.markers = missingNumbers({ missing: parser.flags.missing?.flatMap((text) => [text, text.replace(",", ".")]) });
  }

  decode({ arena, count, slow }: Tokenizer): void {
    const { rows, marks, bytes, numbers, kernels } = arena;
    const { values } = this;
    const { index, optional, own, column: kind } = this.bound;
    // While the decimal mark is unknown, only whole numbers may pass. No unquoted cell holds an LF, so that stands in
    // for the mark.
    const decimal = own.decimal?.charCodeAt(0) ?? 10;
    const quote = this.parser.format.quote === "none" ? -1 : 34;
    let left = kernels.numbers(ROWS_AT, count, MARKS_AT + 4 * index, decimal, quote, NUMBERS_AT);
    values.set(numbers.subarray(0, count));
    for (let i = 0; left > 0; i++) {
      if (!Number.isNaN(values[i])) continue;
      left--;
      let start = marks[rows[i] + index] + 1;
      let end = marks[rows[i] + index + 1];
      while (end > start && (bytes[end - 1] === 13 || bytes[end - 1] === 32)) end--;
      while (start < end && bytes[start] === 32) start++;
      const quotes = end - start > 1 && bytes[start] === quote && bytes[end - 1] === quote ? 1 : 0;
      if (
        optional &&
        (start >= end - 2 * quotes || (end - start <= 4 && isMarker(bytes.toString("latin1", start, end))))
      )
        continue;
      values[i] = readLongNumber(bytes, start + quotes, end - quotes, decimal, kind.exact === true);
      if (Number.isNaN(values[i])) slow[i] = 1;
    }
    for (const marker of this.markers) for (let i = 0; i < count; i++) if (values[i] === marker) slow[i] = 1;
  }
}

function readLongNumber(bytes: Buffer, start: number, end: number, decimal: number, exact: boolean): number {
  const value = plainNumber(bytes, start, end, decimal);
  if (!Number.isNaN(value) || decimal !== 46 || end - start > 32 || end <= start) return value;
  const text = bytes.toString("latin1", start, end);
  return /^-?\d+(\.\d+)?([eE][-+]?\d\d?)?$/.test(text) && (!exact || survivesAsDouble(text))
    ? Number(text)
    : Number.NaN;
}

class DateDecoder implements ColumnDecoder<Tokenizer> {
  readonly values = new Int32Array(BATCH_ROWS);

  constructor(
    private readonly index: number,
    private readonly cells: CellReader,
  ) {}

  decode(tokenizer: Tokenizer): void {
    const { rows, marks, bytes, view } = tokenizer.arena;
    const { count, slow } = tokenizer;
    const { values, index, cells } = this;
    cells.startBatch(tokenizer);
    for (let i = 0; i < count; i++) {
      const start = marks[rows[i] + index] + 1;
      const end = marks[rows[i] + index + 1];
      const iso = end - start === 10 || (end - start === 11 && bytes[end - 1] === 13) ? isoDate(view, start) : 0;
      if (iso !== 0) {
        values[i] = iso;
      } else if (slow[i] === 0) {
        const length = end - start;
        const date = cells.read(
          bytes,
          start,
          length,
          firstWordOf(view, start, length),
          lastWordOf(view, start, length),
        );
        if (typeof date === "number") values[i] = date;
        else slow[i] = 1;
      }
    }
  }
}

/** YYYY-MM-DD as three words, or 0. After the XOR a digit is 0 to 9 and a dash is 0. */
function isoDate(view: DataView, at: number): number {
  const years = view.getInt32(at, true) ^ 0x30303030;
  const months = view.getInt32(at + 4, true) ^ 0x2d30302d;
  const days = view.getUint16(at + 8, true) ^ 0x3030;
  const high = years | (years + 0x06060606) | months | (months + 0x00060600) | days | (days + 0x0606);
  if (((high & 0xf0f0f0f0) | (months & 0x0f00000f)) !== 0) return 0;
  const pairs = Math.imul(years, 0x0a01) >> 8;
  const year = (pairs & 255) * 100 + ((pairs >> 16) & 255);
  const month = ((months >> 8) & 255) * 10 + (months >> 16);
  const day = (days & 255) * 10 + (days >> 8);
  return isDate(year, month, day) ? year * 10000 + month * 100 + day : 0;
}
