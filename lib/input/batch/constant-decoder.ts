import type { ParsedColumn, RowParser } from "../rows/row-parser.ts";
import { BATCH_ROWS, type Batch, type ColumnDecoder } from "./batch.ts";

/** For a column that the file's path gives, or that the file lacks. */
export class ConstantDecoder implements ColumnDecoder<Batch> {
  readonly values: unknown[] = new Array(BATCH_ROWS).fill(null);

  constructor(
    private readonly column: ParsedColumn,
    private readonly parser: RowParser,
  ) {}

  decode({ count, slow }: Batch): void {
    const value = this.parser.valueIfSound(this.column, this.column.constant);
    // A mapper may change an object that it is given, so each row gets its own from the row parser.
    if (value === undefined || (typeof value === "object" && value !== null)) slow.fill(1, 0, count);
    else this.values.fill(value, 0, count);
  }
}
