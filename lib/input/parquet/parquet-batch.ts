import { isOn, threshold } from "../../tuning/fast-paths.ts";
import { JobError } from "../../values/errors.ts";
import { BATCH_ROWS, type Batch, FULL_BATCH } from "../batch/batch.ts";
import type { JsonObject } from "../json/objects.ts";
import { type ColumnCursor, cellAt } from "./column-cursor.ts";
import { FlatColumn } from "./flat-column.ts";
import { LibraryColumn } from "./library-column.ts";
import { type Group, type ParquetFile, unreadable } from "./parquet.ts";

/** What the pages of all columns may take together. */
const HELD_BYTES = threshold("parquetPages", "heldBytes");

/** Some rows of some columns of a file. A row's number stands in for its line. */
export class ParquetBatch implements Batch {
  count = 0;
  readonly slow = new Uint8Array(BATCH_ROWS);
  readonly lineNumbers = new Float64Array(BATCH_ROWS);
  /** One for each name. */
  columns: ColumnCursor[] = [];

  constructor(
    private readonly file: ParquetFile,
    readonly names: readonly string[],
  ) {}

  /** Fills this batch again and again with the rows of a group, which follow `linesAbove` others. */
  *rowsOf(group: Group, linesAbove = 0): Generator<this> {
    const { slow, lineNumbers } = this;
    this.columns = this.names.map((name) => this.open(group, name));
    try {
      for (let done = 0; done < group.rows; ) {
        const count = this.fill(Math.min(group.rows - done, FULL_BATCH));
        slow.fill(0, 0, count);
        for (let row = 0; row < count; row++) lineNumbers[row] = linesAbove + done + row + 1;
        this.count = count;
        done += count;
        yield this;
      }
    } finally {
      for (const column of this.columns) column.close();
    }
  }

  moveRow(from: number, to: number): void {
    for (const { ids } of this.columns) ids[to] = ids[from];
  }

  recordAt(row: number): JsonObject {
    return Object.fromEntries(this.names.map((name, i) => [name, cellAt(this.columns[i], row)]));
  }

  private open({ chunks: all }: Group, name: string): ColumnCursor {
    const { schema, read, names } = this.file;
    const column = schema.children[names.indexOf(name)];
    const chunks = all.filter(({ path_in_schema: [root] }) => root === name);
    if (chunks.length === 0) throw new JobError(`its column ${name} is encrypted. Write the file without encryption.`);
    return isOn("parquetPages") && FlatColumn.canRead(column, chunks[0])
      ? new FlatColumn(column.element, chunks[0], read, HELD_BYTES / this.names.length)
      : new LibraryColumn(column, schema, chunks, read);
  }

  /** A batch ends where any column's page does. Returns its number of rows. */
  private fill(most: number): number {
    const { columns } = this;
    let [count, i] = [most, 0];
    try {
      for (i = 0; i < columns.length; i++) count = Math.min(count, columns[i].available());
      for (i = 0; i < columns.length; i++) columns[i].read(count);
    } catch (error) {
      throw unreadable(`its column ${this.names[i]}`, error);
    }
    return count;
  }
}

/** The records of some columns, one by one. */
export function* recordsOf(file: ParquetFile, names: readonly string[]): Generator<JsonObject> {
  const batch = new ParquetBatch(file, names);
  for (const group of file.groups)
    for (const { count } of batch.rowsOf(group)) for (let row = 0; row < count; row++) yield batch.recordAt(row);
}
