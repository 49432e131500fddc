import { isUtf8 } from "node:buffer";
import { LineBuffer } from "../../lines/codec/line-buffer.ts";
import { BATCH_ROWS, type FieldCopier } from "../batch/batch.ts";
import { valueAt } from "../json/objects.ts";
import type { ParsedColumn, RowParser } from "../rows/row-parser.ts";
import type { ValueList } from "./column-cursor.ts";
import type { ParquetBatch } from "./parquet-batch.ts";
import { PlainValues } from "./plain-values.ts";

/** Each column's values are encoded first, those of a dictionary only once. A row is then put together from those. */
export class ValueCopier implements FieldCopier<ParquetBatch> {
  private readonly columns: EncodedColumn[];
  /** The line of the first row of the batch that the columns hold. */
  private encodedFrom = 0;

  constructor(columns: readonly ParsedColumn[], parser: RowParser, names: readonly string[]) {
    this.columns = columns.map((column) => new EncodedColumn(column, parser, names.indexOf(column.name)));
  }

  dictionaryOf(batch: ParquetBatch) {
    const cursor = this.columns.length === 1 ? batch.columns[this.columns[0].place] : undefined;
    return cursor?.values.isDictionary ? { ids: cursor.ids, entries: cursor.values } : undefined;
  }

  copy(batch: ParquetBatch, from: number, to: number, buffer: LineBuffer, bounds: Int32Array): number {
    const { columns } = this;
    const { slow, lineNumbers } = batch;
    if (this.encodedFrom !== lineNumbers[0]) for (const column of columns) column.encode(batch);
    this.encodedFrom = lineNumbers[0];
    let row = from;
    for (; row < to && slow[row] === 0; row++) {
      buffer.reserve(columns.length + 8);
      buffer.at = (buffer.at + 3) & ~3;
      bounds[2 * (row - from)] = buffer.at;
      for (let i = 0; i < columns.length; i++) {
        const { fields, spans, ids } = columns[i];
        if (i > 0) buffer.byte(9);
        const id = ids[row];
        buffer.copy(fields, id < 0 ? 0 : spans[2 * id], id < 0 ? 0 : spans[2 * id + 1]);
      }
      buffer.view.setInt32(buffer.at, 0);
      bounds[2 * (row - from) + 1] = buffer.at;
    }
    return row;
  }
}

const EACH_ROW = /* @__PURE__ */ Int32Array.from({ length: BATCH_ROWS }, (_, row) => row);
const FIRST_ONLY = /* @__PURE__ */ new Int32Array(BATCH_ROWS);

class EncodedColumn {
  readonly fields = new LineBuffer(4096);
  /** Where each value's field starts and ends. */
  spans = new Int32Array(2 * BATCH_ROWS);
  /** Each row's value. −1 is an empty field. */
  ids: Int32Array = FIRST_ONLY;
  private dictionary: ValueList | undefined;

  constructor(
    private readonly column: ParsedColumn,
    private readonly parser: RowParser,
    /** −1 for a constant, and for a field inside another column. */
    readonly place: number,
  ) {}

  encode(batch: ParquetBatch): void {
    const { constant, name } = this.column;
    if (constant !== undefined) {
      this.encodeAll({ length: 1, isDictionary: false, at: () => constant });
    } else if (this.place < 0) {
      this.ids = EACH_ROW;
      this.encodeAll({ length: batch.count, isDictionary: false, at: (row) => valueAt(batch.recordAt(row), name) });
    } else {
      const { ids, values } = batch.columns[this.place];
      this.ids = ids;
      if (values !== this.dictionary) this.encodeAll(values);
      this.dictionary = values.isDictionary ? values : undefined;
    }
  }

  private encodeAll(values: ValueList): void {
    if (2 * values.length > this.spans.length) this.spans = new Int32Array(2 * values.length);
    const { fields, spans, column, parser } = this;
    const writeQuickly = values instanceof PlainValues ? this.quickWriter(values) : undefined;
    fields.at = 0;
    for (let id = 0; id < values.length; id++) {
      spans[2 * id] = fields.at;
      if (!writeQuickly?.(id)) fields.encoded(parser.fieldOf(column, values.at(id)));
      spans[2 * id + 1] = fields.at;
    }
  }

  /** Gives a function that writes a plain text or number with no string between, and says whether it did. */
  private quickWriter(values: PlainValues): ((id: number) => boolean) | undefined {
    const { fields, column, parser } = this;
    const { stored } = values.type;
    if (parser.flags.missing?.length || (column.type ?? stored) !== stored) return undefined;
    if (values.holds === "numbers" && !stored.startsWith("decimal")) {
      const numbers = values.numbers();
      return (id) => {
        if (Number.isNaN(numbers[id]) || Object.is(numbers[id], -0)) return false;
        fields.number(numbers[id]);
        return true;
      };
    }
    const { starts } = values;
    const { bytes } = values.window;
    if (stored !== "string" || starts.length === 0) return undefined;
    // The lengths between the texts are ASCII if they are below 128.
    const isText = isUtf8(bytes.subarray(starts[0], starts[values.length]));
    return (id) => {
      const [start, end] = [starts[id] + 4, starts[id + 1]];
      return end > start && (isText || isUtf8(bytes.subarray(start, end))) && fields.plainText(bytes, start, end);
    };
  }
}
