import type { Sum } from "../aggregates/sum.ts";
import type { Accumulator } from "../lines/codec/channels.ts";
import type { LineBuffer, NativeBuffer } from "../lines/codec/line-buffer.ts";
import type { Merge, Store, Visit } from "./packed-accumulators.ts";
import type { PendingRows } from "./pending-rows.ts";

const FIRST_SLOTS = 1 << 10;
const FIRST_BYTES = 1 << 20;

const CACHED_BYTES = 1 << 20;

/** How many look-ups overlap. */
const BATCH = 256;
const hashes = /* @__PURE__ */ new Int32Array(BATCH);
const touched = /* @__PURE__ */ new Int32Array(BATCH);

/**
 * Totals by the bytes of their keys, with no object for a key. An entry is its key's length, the key as it stands in a
 * line, and the accumulators' cells, end to end in one buffer. A slot holds an entry's hash and the index of its first word.
 */
export class PackedTable implements Store {
  cells = new Float64Array(FIRST_BYTES / 8);
  readonly overflow = new Map<number, Sum>();
  readonly objects: Accumulator[] = [];
  generation = 0;
  entries = 0;
  lookups = 0;
  private words = new Int32Array(this.cells.buffer);
  /** In words. No entry lies at 0, which stands for an empty slot. */
  private end = 2;
  private slots = new Int32Array(2 * FIRST_SLOTS);

  constructor(
    private readonly empty: Float64Array,
    /** The accumulators that cannot be packed, each with the cell that holds its index. */
    private readonly own: readonly (readonly [cell: number, kind: new () => Accumulator])[],
  ) {}

  get usedBytes(): number {
    return 4 * this.end + 32 * this.entries;
  }

  /** The first cell of the key that the buffer holds. */
  find({ view, at: length }: LineBuffer): number {
    view.setInt32(length, 0);
    this.lookups++;
    return this.findHashed(view, 0, length, hashOf(view, 0, length));
  }

  /**
   * Gives each pending row's first cell in this table. A read from memory takes longer than all else that a row needs, but
   * the processor overlaps reads that do not depend on each other. So the slots of many keys are touched first, then their
   * entries, and only then are they sought.
   */
  locate({ bounds, keys: { view }, count: rows, places }: PendingRows): Int32Array {
    this.lookups += rows;
    for (let first = 0; first < rows; first += BATCH) {
      const count = Math.min(rows - first, BATCH);
      for (let i = 0; i < count; i++) hashes[i] = hashOf(view, bounds[2 * (first + i)], bounds[2 * (first + i) + 1]);
      if (this.usedBytes > CACHED_BYTES) this.touch(count);
      for (let i = 0, row = first; i < count; i++, row++) {
        places[row] = this.findHashed(view, bounds[2 * row], bounds[2 * row + 1] - bounds[2 * row], hashes[i]);
      }
    }
    return places;
  }

  absorb(rows: PendingRows, merge: Merge): void {
    const places = this.locate(rows);
    for (let row = 0; row < rows.count; row++) merge(this, places[row], rows, row * rows.width);
  }

  /** Visits each entry with the bounds of its key and its first cell, and leaves the table empty. */
  drain(visit: Visit): void {
    const { words, empty } = this;
    const keys = { bytes: Buffer.from(words.buffer) as NativeBuffer, view: new DataView(words.buffer) };
    for (let entry = 2; entry < this.end; ) {
      const cell = firstCell(entry, words[entry]);
      visit(keys, 4 * entry + 4, 4 * entry + 4 + words[entry], this, cell);
      entry = 2 * (cell + empty.length);
    }
    if (this.slots.length > 64 * Math.max(this.entries, FIRST_SLOTS)) this.slots = new Int32Array(2 * FIRST_SLOTS);
    else this.slots.fill(0);
    this.overflow.clear();
    this.objects.length = 0;
    this.generation++;
    this.entries = 0;
    this.lookups = 0;
    this.end = 2;
  }

  private touch(count: number): void {
    const { slots, words } = this;
    const mask = slots.length - 1;
    for (let i = 0; i < count; i++) {
      // A key that is not in its own slot is mostly in the next. No branch picks it, as none could be predicted.
      const slot = slotOf(hashes[i], mask);
      const difference = slots[slot] ^ hashes[i];
      touched[i] = slots[(slot + 1 + (((difference | (~difference + 1)) >> 31) & 2)) & mask];
    }
    // An entry may reach into a second and a third cache line.
    const span = Math.min(2 * firstCell(0, words[2]) + 2 * this.empty.length - 1, 32);
    for (let i = 0; i < count; i++)
      touched[i] = words[touched[i]] + words[touched[i] + (span >> 1)] + words[touched[i] + span];
  }

  /** The key's last word is filled up with zeros. */
  private findHashed(key: DataView, start: number, length: number, hash: number): number {
    const { words, slots } = this;
    const mask = slots.length - 1;
    let slot = slotOf(hash, mask);
    for (let entry = slots[slot + 1]; entry !== 0; entry = slots[slot + 1]) {
      if (slots[slot] === hash && words[entry] === length) {
        let at = 0;
        while (at < length && words[entry + 1 + (at >> 2)] === key.getInt32(start + at, true)) at += 4;
        if (at >= length) return firstCell(entry, length);
      }
      slot = (slot + 2) & mask;
    }
    return this.insert(key, start, length, hash, slot);
  }

  private insert(key: DataView, start: number, length: number, hash: number, slot: number): number {
    const { empty, slots, own, end: entry } = this;
    const cell = firstCell(entry, length);
    // Some room is kept beyond the last entry, for `touch` to read.
    if (cell + empty.length + 24 > this.cells.length) this.growCells(cell + empty.length);
    const { words, cells } = this;
    words[entry] = length;
    for (let at = 0; at < length; at += 4) words[entry + 1 + (at >> 2)] = key.getInt32(start + at, true);
    for (let i = 0; i < empty.length; i++) cells[cell + i] = empty[i];
    for (let i = 0; i < own.length; i++) cells[cell + own[i][0]] = this.objects.push(new own[i][1]()) - 1;
    this.end = 2 * (cell + empty.length);
    slots[slot] = hash;
    slots[slot + 1] = entry;
    if (4 * ++this.entries > slots.length) this.growSlots();
    return cell;
  }

  /** By a large step, since pages that are never touched cost no memory. */
  private growCells(needed: number): void {
    const words = this.words.subarray(0, this.end);
    this.cells = new Float64Array(needed * (needed < 2 ** 22 ? 12 : 2));
    this.words = new Int32Array(this.cells.buffer);
    this.words.set(words);
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = slotOf(old[from], mask);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at < end; at += 4) hash = Math.imul(hash ^ view.getInt32(at, true) ^ (hash >>> 15), 0x9e3779b1);
  return Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
}

/** By the hash's top bits, so that growing writes the new slots in order. */
function slotOf(hash: number, mask: number): number {
  return (hash >>> Math.clz32(mask)) & ~1;
}

function firstCell(entry: number, keyBytes: number): number {
  return (4 * entry + 4 + keyBytes + 7) >> 3;
}
