import { BATCH_ROWS } from "../input/batch/batch.ts";
import type { KeyedRows } from "../input/rows/totals-hooks.ts";
import { LineBuffer } from "../lines/codec/line-buffer.ts";
import { entered } from "../tuning/fast-paths.ts";
import type { PackedTable } from "./packed-table.ts";

type Dictionary = NonNullable<KeyedRows["dictionary"]>;

/** Remembers where the totals of each of a dictionary's keys lie in a table, until either changes. */
export class DictionaryPlaces {
  private entries: Dictionary["entries"] | undefined;
  private generation = 0;
  /** By a key's id plus one: its first cell, or 0 if it has not been sought. */
  private known = new Int32Array(0);
  private readonly places = new Int32Array(BATCH_ROWS);
  private readonly key = new LineBuffer(256);
  private readonly bounds = new Int32Array(2);

  constructor(private readonly table: PackedTable) {}

  /** Gives the first cell of each row from `from` on. */
  locate(rows: KeyedRows, { ids, entries }: Dictionary, from: number, to: number): Int32Array {
    const { table, places } = this;
    entered("dictionaryKeys");
    if (entries !== this.entries || table.generation !== this.generation)
      this.known = new Int32Array(entries.length + 1);
    this.entries = entries;
    this.generation = table.generation;
    const { known } = this;
    for (let row = from; row < to; row++) {
      const id = ids[row] + 1;
      if (known[id] === 0) known[id] = this.seek(rows, row);
      places[row - from] = known[id];
    }
    table.lookups += to - from;
    return places;
  }

  private seek(rows: KeyedRows, row: number): number {
    this.key.at = 0;
    rows.writeKeys(row, row + 1, this.key, this.bounds);
    // The row is counted with the others.
    this.table.lookups--;
    return this.table.find(this.key);
  }
}
