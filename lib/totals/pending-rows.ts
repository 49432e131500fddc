import type { Sum } from "../aggregates/sum.ts";
import type { Accumulator } from "../lines/codec/channels.ts";
import { LineBuffer } from "../lines/codec/line-buffer.ts";
import type { Store, Visit } from "./packed-accumulators.ts";

/** Accumulators for each of the latest look-ups, with their keys, which have not been sought yet. */
export class PendingRows implements Store {
  /** Each key begins at a whole word, and is filled up to one with zeros. */
  readonly keys = new LineBuffer(16 * 1024);
  /** For each row, where its key starts and ends. */
  bounds = new Int32Array(1024);
  /** For each row, the first cell of its totals, once that is known. */
  places = new Int32Array(512);
  cells: Float64Array;
  readonly overflow = new Map<number, Sum>();
  readonly objects: Accumulator[] = [];
  generation = 0;
  count = 0;
  /** Where the next key starts. */
  next = 0;

  constructor(readonly width: number) {
    this.cells = new Float64Array(512 * width);
  }

  /** Takes the key that has been written since `next`, and returns the row's first cell, which the caller must fill. */
  add(): number {
    const { keys, count } = this;
    if (2 * count === this.bounds.length) this.grow();
    this.bounds[2 * count] = this.next;
    this.bounds[2 * count + 1] = keys.at;
    keys.view.setInt32(keys.at, 0);
    this.next = (keys.at + 3) & ~3;
    this.count++;
    return count * this.width;
  }

  reserve(rows: number): void {
    while (2 * rows > this.bounds.length) this.grow();
  }

  /** Gives each row empty cells of its own, for rows that pass straight on. */
  standAlone(empty: Float64Array): Int32Array {
    const { cells, places, width } = this;
    for (let row = 0; row < this.count; row++) {
      places[row] = row * width;
      for (let i = 0; i < width; i++) cells[row * width + i] = empty[i];
    }
    return places;
  }

  /** Visits each row with the bounds of its key and its first cell. */
  forEach(visit: Visit): void {
    const { keys, bounds, width } = this;
    for (let i = 0; i < this.count; i++) visit(keys, bounds[2 * i], bounds[2 * i + 1], this, i * width);
  }

  clear(): void {
    this.generation++;
    this.count = 0;
    this.next = 0;
    if (this.overflow.size > 0) this.overflow.clear();
  }

  private grow(): void {
    const { bounds, cells } = this;
    this.bounds = new Int32Array(2 * bounds.length);
    this.cells = new Float64Array(2 * cells.length);
    this.places = new Int32Array(bounds.length);
    this.bounds.set(bounds);
    this.cells.set(cells);
  }
}
