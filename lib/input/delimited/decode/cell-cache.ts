import { entered, isOn, threshold } from "../../../tuning/fast-paths.ts";
import { interned } from "../../batch/batch.ts";

const LONGEST = 32;
const MOST_BITS = 16;
/** The cache takes no more entries than this, but goes on answering. */
const MOST_CACHED = 1 << (MOST_BITS - 1);
const IS_ON = isOn("cellCache");
const VALUES_BEFORE_PAUSE = threshold("cellCache", "valuesBeforePause");
const PAUSED_BATCHES = threshold("cellCache", "pausedBatches");

/**
 * Remembers the parsed values of short cells, by their bytes. Tickers, categories and dates repeat, so most rows need
 * neither a new string nor a parse. On a column of unique ids it nearly always misses, and then pauses for a while.
 *
 * With shuffled rows the cost is the processor's cache misses, so the hash table holds only small indexes into dense
 * lists.
 */
export class CellCache {
  private bits = 10;
  /** An entry's number, from 1. */
  private slots = new Uint16Array(1 << this.bits);
  /** For each entry: the cell's length, its hash, and its first and last word, which are all of up to 8 bytes. */
  private readonly keys = new Int32Array(4 * (MOST_CACHED + 1));
  /** For each entry: the words in between. */
  private readonly middles = new Int32Array((LONGEST / 4) * (MOST_CACHED + 1));
  private readonly values: unknown[] = [undefined];
  private missedSlot = -1;
  private recentMisses = 0;
  private restingBatches = 0;

  constructor(private readonly view: DataView) {}

  /** Call before each batch. Says whether the cache is worth asking. */
  isWorthAsking(rows: number): boolean {
    if (!IS_ON) return false;
    entered("cellCache");
    if (this.recentMisses > rows * 0.5 && this.values.length > VALUES_BEFORE_PAUSE)
      this.restingBatches = PAUSED_BATCHES;
    this.recentMisses = 0;
    return this.restingBatches-- <= 0;
  }

  /** `head` and `tail` are the cell's first and last word, with zeros for what it lacks. */
  get(start: number, length: number, head: number, tail: number): unknown {
    const { view, slots, keys, middles } = this;
    this.missedSlot = -1;
    if (length > LONGEST) return undefined;
    let hash = Math.imul(head + length, 0x9e3779b1) ^ Math.imul(tail, 0x85ebca6b);
    for (let at = 4; at < length - 4; at += 4)
      hash = Math.imul(hash ^ view.getInt32(start + at, true) ^ (hash >>> 15), 0x9e3779b1);

    const mask = slots.length - 1;
    let slot = hash >>> (32 - this.bits);
    for (let entry = slots[slot]; entry !== 0; entry = slots[slot]) {
      if (keys[4 * entry + 2] === head && keys[4 * entry + 3] === tail && keys[4 * entry] === length) {
        let at = 4;
        while (at < length - 4 && middles[(entry * LONGEST + at) >> 2] === view.getInt32(start + at, true)) at += 4;
        if (at >= length - 4) return this.values[entry];
      }
      slot = (slot + 1) & mask;
    }

    this.recentMisses++;
    const next = this.values.length;
    if (next > MOST_CACHED) return undefined;
    this.missedSlot = slot;
    keys[4 * next] = length;
    keys[4 * next + 1] = hash;
    keys[4 * next + 2] = head;
    keys[4 * next + 3] = tail;
    for (let at = 4; at < length - 4; at += 4) middles[(next * LONGEST + at) >> 2] = view.getInt32(start + at, true);
    return undefined;
  }

  /** Stores the value of the cell that `get` has just missed, and returns it. */
  keep(value: unknown): unknown {
    if (this.missedSlot < 0) return value;
    const kept = interned(value);
    this.slots[this.missedSlot] = this.values.push(kept) - 1;
    if (this.values.length > this.slots.length / 8 && this.bits < MOST_BITS) this.grow();
    return kept;
  }

  private grow(): void {
    this.bits += 2;
    this.slots = new Uint16Array(1 << this.bits);
    for (let entry = 1; entry < this.values.length; entry++) {
      let slot = this.keys[4 * entry + 1] >>> (32 - this.bits);
      while (this.slots[slot] !== 0) slot = (slot + 1) & (this.slots.length - 1);
      this.slots[slot] = entry;
    }
  }
}

// Neither of these branches on the length, which in shuffled rows no processor could predict.

export function firstWordOf(view: DataView, start: number, length: number): number {
  return view.getInt32(start, true) & (~(-1 << (8 * length)) | ((3 - length) >> 31));
}

export function lastWordOf(view: DataView, start: number, length: number): number {
  return view.getInt32(start + length - 4, true) & ((4 - length) >> 31);
}
