import { LineBuffer } from "../../../lines/codec/line-buffer.ts";
import { BATCH_ROWS, type FieldCopier } from "../../batch/batch.ts";
import type { KeyedRows } from "../../rows/totals-hooks.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { CellCache, firstWordOf, lastWordOf, MOST_CACHED } from "./cell-cache.ts";

/**
 * Numbers the different keys of a file by their bytes, as a dictionary of Parquet does. That spares copying and checking
 * each row's key. It serves while the keys are few and short, and their cells stand side by side.
 */
export class KeyDictionary {
  private readonly ids = new Int32Array(BATCH_ROWS);
  private readonly entries = { length: MOST_CACHED };
  private readonly scratch = new LineBuffer(256);
  private readonly bounds = new Int32Array(2);
  private cache: CellCache | undefined;
  private size = 0;
  private hasGivenUp = false;
  /** The batch that `ids` are about. */
  private batch: unknown;

  constructor(
    private readonly copier: FieldCopier<Tokenizer>,
    private readonly firstColumn: number,
    private readonly columns: number,
  ) {}

  of(tokenizer: Tokenizer): KeyedRows["dictionary"] {
    if (!this.hasGivenUp && this.batch !== tokenizer.batchBytes) this.number(tokenizer);
    this.batch = tokenizer.batchBytes;
    return this.hasGivenUp ? undefined : { ids: this.ids, entries: this.entries };
  }

  private number(tokenizer: Tokenizer): void {
    const { rows, marks, view } = tokenizer.arena;
    const { count, slow } = tokenizer;
    const { ids, firstColumn, columns } = this;
    this.cache ??= new CellCache(view);
    const { cache } = this;
    for (let row = 0; row < count; row++) {
      if (slow[row] !== 0) continue;
      const start = marks[rows[row] + firstColumn] + 1;
      const length = marks[rows[row] + firstColumn + columns] - start;
      const id = cache.get(start, length, firstWordOf(view, start, length), lastWordOf(view, start, length));
      if (id !== undefined) ids[row] = id as number;
      else if (cache.canKeep) this.add(tokenizer, row, cache);
      else this.hasGivenUp = true;
      if (this.hasGivenUp) return;
    }
  }

  /** The copier marks the row as slow if its key cannot be read. */
  private add(tokenizer: Tokenizer, row: number, cache: CellCache): void {
    this.scratch.at = 0;
    if (this.copier.copy(tokenizer, row, row + 1, this.scratch, this.bounds) > row)
      this.ids[row] = cache.keep(this.size++) as number;
  }
}
