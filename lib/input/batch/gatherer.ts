import { threshold } from "../../tuning/fast-paths.ts";
import { JobError } from "../../values/errors.ts";
import { LineFault } from "../rows/errors.ts";
import type { Pause } from "../rows/totals-hooks.ts";
import { BATCH_ROWS, type Values } from "./batch.ts";
import type { Cursor, RowLoop } from "./row-loop.ts";

const BUCKETS = 32;
const FULL = threshold("gatherBy", "bucketRows");
/** Room for a whole batch more. The uneven size keeps the buckets from competing for the same cache lines. */
const ROOM = FULL + BATCH_ROWS + 24;

/**
 * With thousands of keys in no order, a mapper waits for memory on each row, as it fetches that key's totals.
 * This deals decoded rows into buckets by key and hands over a bucket at a time, whose few keys stay in the cache.
 */
export class Gatherer {
  private readonly held: Values[];
  private readonly lineNumbers = new Float64Array(BUCKETS * ROOM);
  private readonly noneSlow = new Uint8Array(BUCKETS * ROOM);
  private readonly ends = Int32Array.from({ length: BUCKETS }, (_, bucket) => bucket * ROOM);
  private readonly places = new Int32Array(BATCH_ROWS);
  private readonly run: RowLoop;

  constructor(
    private readonly columns: Values[],
    loopOver: (columns: Values[]) => RowLoop,
    private readonly pause: Pause,
  ) {
    this.held = columns.map((values) => {
      if (Array.isArray(values)) return new Array(BUCKETS * ROOM).fill(null);
      return values instanceof Int32Array ? new Int32Array(BUCKETS * ROOM) : new Float64Array(BUCKETS * ROOM);
    });
    this.run = loopOver(this.held);
  }

  /** Takes the first `count` rows of the columns. */
  add(count: number, hashes: Uint8Array, lineNumbers: Float64Array): void {
    const { places, ends, held } = this;
    for (let i = 0; i < count; i++) places[i] = ends[hashes[i] % BUCKETS]++;
    deal(lineNumbers, this.lineNumbers, places, count);
    for (const [i, values] of this.columns.entries()) deal(values, held[i], places, count);
    this.flush(FULL);
  }

  flush(leastRows = 1): void {
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      const cursor: Cursor = { row: bucket * ROOM, waiting: undefined };
      const end = this.ends[bucket];
      if (end - cursor.row < leastRows) continue;
      this.ends[bucket] = cursor.row;
      while (cursor.row < end) {
        try {
          this.run(cursor, end, this.noneSlow, undefined);
          if (cursor.waiting) throw new JobError("a table with gatherBy takes no async mapper. Drop one or the other.");
        } catch (error) {
          throw new LineFault(error, this.lineNumbers[cursor.row]);
        }
        if (this.pause.due) this.pause.run();
      }
    }
  }
}

/** The three loops are alike, so that V8 compiles each for one kind of array. */
function deal(from: Values, to: Values, places: Int32Array, count: number): void {
  if (from instanceof Float64Array) for (let i = 0; i < count; i++) to[places[i]] = from[i];
  else if (from instanceof Int32Array) for (let i = 0; i < count; i++) to[places[i]] = from[i];
  else for (let i = 0; i < count; i++) to[places[i]] = from[i];
}
