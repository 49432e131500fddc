// From a batch of Parquet to the mapper's columns. A value in a dictionary is parsed once, however many rows have it.

import { dateOfDay } from "../../values/calendar.ts";
import { warnOnce } from "../../values/warnings.ts";
import { BATCH_ROWS, type ColumnDecoder, type Decoders, interned, type Spread } from "../batch/batch.ts";
import { valueAt } from "../json/objects.ts";
import { directKind, type ParsedColumn, type RowParser } from "../rows/row-parser.ts";
import { column as kinds } from "../rows/table.ts";
import { cellAt, type ValueList } from "./column-cursor.ts";
import type { ParquetBatch } from "./parquet-batch.ts";
import { PlainValues } from "./plain-values.ts";
import { ValueCopier } from "./value-copier.ts";

/** `names` are the batch's columns. */
export function parquetDecoders(parser: RowParser, names: readonly string[]): Decoders<ParquetBatch> {
  return {
    decoderOf(column) {
      const values = new ValueDecoder(column, parser, names.indexOf(column.name));
      return directKind(column) || isMoment(column) ? new NumbersDecoder(column, parser, values) : values;
    },
    copierOf: (columns) => new ValueCopier(columns, parser, names),
  };
}

export function isMoment({ column: { parse } }: ParsedColumn): boolean {
  return [kinds.date, kinds.time, kinds.preciseTime].some((kind) => kind.parse === parse);
}

/** For a column of any kind. */
class ValueDecoder implements ColumnDecoder<ParquetBatch> {
  readonly values: unknown[] = new Array(BATCH_ROWS).fill(null);
  readonly spread: Spread = { changes: 0, hashes: new Uint8Array(BATCH_ROWS) };
  private dictionary: ValueList | undefined;
  private parsed: unknown[] = [];

  constructor(
    private readonly column: ParsedColumn,
    private readonly parser: RowParser,
    /** −1 for a field inside another column. */
    readonly place: number,
  ) {}

  decode(batch: ParquetBatch): void {
    const { count, slow } = batch;
    const { values, spread } = this;
    const cursor = batch.columns[this.place];
    spread.changes = 0;
    if (cursor?.values.isDictionary) {
      if (this.dictionary !== cursor.values) this.parsed = new Array(cursor.values.length).fill(undefined);
      this.dictionary = cursor.values;
      const { parsed } = this;
      const { ids } = cursor;
      for (let row = 0; row < count; row++) {
        const id = ids[row];
        values[row] = (id < 0 ? undefined : parsed[id]) ?? this.keep(id, this.parse(batch, row));
        spread.hashes[row] = id;
        if (row > 0 && id !== ids[row - 1]) spread.changes++;
      }
    } else {
      for (let row = 0; row < count; row++) values[row] = this.parse(batch, row);
    }
    for (let row = 0; row < count; row++) if (values[row] === undefined) slow[row] = 1;
  }

  /** Undefined for a row that must take the slow path. */
  parse(batch: ParquetBatch, row: number): unknown {
    const { column, place } = this;
    const cell = place < 0 ? valueAt(batch.recordAt(row), column.name) : cellAt(batch.columns[place], row);
    return this.parser.valueIfSound(column, cell);
  }

  /** Objects are not kept, since a mapper may change the one that it is given. */
  private keep(id: number, value: unknown): unknown {
    if (id < 0 || typeof value === "object") return value;
    this.parsed[id] = interned(value);
    return this.parsed[id];
  }
}

/** For numbers, dates and times. Those that are stored as such need no text. */
class NumbersDecoder implements ColumnDecoder<ParquetBatch> {
  readonly values: Float64Array | Int32Array;
  private readonly needs: PlainValues["holds"];
  /** The dates of some days, by the low bits of their numbers. */
  private readonly days = new Float64Array(2 * BATCH_ROWS).fill(Number.NaN);

  constructor(
    private readonly column: ParsedColumn,
    parser: RowParser,
    private readonly others: ValueDecoder,
  ) {
    const isDate = column.column.parse === kinds.date.parse;
    this.values = isDate && !column.optional ? new Int32Array(BATCH_ROWS) : new Float64Array(BATCH_ROWS);
    if (!parser.flags.missing?.length)
      this.needs = isMoment(column) ? "moments" : directKind(column) === "number" ? "numbers" : undefined;
  }

  decode(batch: ParquetBatch): void {
    const { values, others, needs } = this;
    const { count } = batch;
    const cursor = batch.columns[others.place];
    if (needs === undefined || !(cursor?.values instanceof PlainValues) || cursor.values.holds !== needs) {
      others.decode(batch);
      for (let row = 0; row < count; row++) this.put(batch, row, others.values[row]);
      return;
    }
    const { ids } = cursor;
    const numbers = cursor.values.numbers();
    for (let row = 0; row < count; row++) {
      const number = ids[row] < 0 ? Number.NaN : numbers[ids[row]];
      if (Number.isNaN(number)) this.put(batch, row, others.parse(batch, row));
      else values[row] = needs === "numbers" ? number : this.momentOf(number);
    }
  }

  private put({ slow }: ParquetBatch, row: number, value: unknown): void {
    if (typeof value === "number" || value === null) this.values[row] = value ?? Number.NaN;
    else slow[row] = 1;
  }

  private momentOf(micros: number): number {
    const { parse } = this.column.column;
    if (parse === kinds.preciseTime.parse) return micros / 1e6;
    const fraction = ((micros % 1e6) + 1e6) % 1e6;
    const seconds = (micros - fraction) / 1e6;
    if (parse === kinds.time.parse) {
      if (fraction !== 0) warnOnce("time-fraction");
      return seconds;
    }
    const day = Math.floor(seconds / 86400);
    const slot = 2 * (day & (BATCH_ROWS - 1));
    if (this.days[slot] !== day) this.days.set([day, dateOfDay(day)], slot);
    return this.days[slot + 1];
  }
}
