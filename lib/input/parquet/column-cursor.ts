/** A column's values: those of a dictionary, or those of one batch. */
export interface ValueList {
  readonly length: number;
  /** The same list serves many batches, so what is made of its values is worth keeping. */
  readonly isDictionary: boolean;
  /** The value that RowParser gets. */
  at(id: number): unknown;
}

/** Reads one column of a row group, a batch at a time. */
export interface ColumnCursor {
  /** For each row of the batch, the place of its value in `values`. −1 is null. */
  readonly ids: Int32Array;
  readonly values: ValueList;
  /** How many rows the next batch may have: at least one. */
  available(): number;
  read(count: number): void;
  close(): void;
}

export function cellAt({ ids, values }: ColumnCursor, row: number): unknown {
  return ids[row] < 0 ? null : values.at(ids[row]);
}
