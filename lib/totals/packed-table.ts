import type { Sum } from "../aggregates/sum.ts";
import type { Accumulator } from "../lines/codec/channels.ts";
import type { LineBuffer, NativeBuffer } from "../lines/codec/line-buffer.ts";
import type { Store, Visit } from "./packed-accumulators.ts";
import type { PendingRows } from "./pending-rows.ts";
import { hashOfKey, SOUGHT_KEYS, TableMemory } from "./table-memory.ts";

const FIRST_SLOTS = 1 << 10;
const FIRST_BYTES = 1 << 20;
/** A table up to this size stays in the processor's cache. */
const CACHED_BYTES = 1 << 18;

/**
 * Totals by the bytes of their keys, with no object for a key. An entry is its key's length, the key as it stands in a
 * line, and the accumulators' cells, end to end in one buffer. A slot holds an entry's hash and the index of its first word.
 */
export class PackedTable implements Store {
  cells = new Float64Array(0);
  readonly overflow = new Map<number, Sum>();
  readonly objects: Accumulator[] = [];
  generation = 0;
  entries = 0;
  lookups = 0;
  /** None until the first look-up, since many tables stay unused. */
  private memory: TableMemory | undefined;
  private words = new Int32Array(0);
  /** In words. No entry lies at 0, which stands for an empty slot. */
  private end = 2;
  private slots: Int32Array = new Int32Array(2 * FIRST_SLOTS);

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
    return this.findOrInsert(view, 0, length);
  }

  /** Gives each pending row's first cell in this table. */
  locate({ bounds, keys: { bytes, view }, count, places }: PendingRows): Int32Array {
    this.lookups += count;
    for (let from = 0; from < count; from += SOUGHT_KEYS) {
      const to = Math.min(from + SOUGHT_KEYS, count);
      const memory = this.memory ?? this.grow(0);
      // The first entry stands for all.
      const span =
        this.usedBytes > CACHED_BYTES ? Math.min(8 * (firstCell(0, this.words[2]) + this.empty.length), 128) : 0;
      let left = memory.seek(
        bytes,
        bounds.subarray(2 * from, 2 * to),
        this.slots.length,
        span,
        places.subarray(from, to),
      );
      for (let row = from; left > 0; row++) {
        if (places[row] !== 0) continue;
        places[row] = this.findOrInsert(view, bounds[2 * row], bounds[2 * row + 1] - bounds[2 * row]);
        left--;
      }
    }
    return places;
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
    if (this.slots.length > 64 * Math.max(this.entries, FIRST_SLOTS))
      this.slots = this.slots.subarray(0, 2 * FIRST_SLOTS);
    this.slots.fill(0);
    this.overflow.clear();
    this.objects.length = 0;
    this.generation++;
    this.entries = 0;
    this.lookups = 0;
    this.end = 2;
  }

  /** The key's last word is filled up with zeros. */
  private findOrInsert(key: DataView, start: number, length: number): number {
    const { words, slots } = this;
    const hash = hashOfKey(key, start, length);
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
    const { empty, own, end: entry } = this;
    const cell = firstCell(entry, length);
    // Some room is kept beyond the last entry, for the kernels to read.
    if (cell + empty.length + 24 > this.cells.length) this.grow(8 * (cell + empty.length));
    const { words, cells, slots } = this;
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
  private grow(neededBytes: number): TableMemory {
    const { words, slots } = this;
    const bytes = Math.max(neededBytes * (neededBytes < 2 ** 25 ? 12 : 2), FIRST_BYTES, 8 * slots.length);
    const memory = new TableMemory(16 * Math.ceil(bytes / 16));
    this.memory = memory;
    this.cells = new Float64Array(memory.buffer, 0, memory.entryBytes / 8);
    this.words = new Int32Array(memory.buffer, 0, memory.entryBytes / 4);
    this.words.set(words.subarray(0, this.end));
    this.slots = memory.slots.subarray(0, slots.length);
    this.slots.set(slots);
    return memory;
  }

  private growSlots(): void {
    const old = this.slots.slice();
    const memory =
      this.memory && this.memory.slots.length >= 2 * old.length ? this.memory : this.grow(8 * this.cells.length);
    const slots = memory.slots.subarray(0, 2 * old.length).fill(0);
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

/** By the hash's top bits, so that growing writes the new slots in order. */
function slotOf(hash: number, mask: number): number {
  return (hash >>> Math.clz32(mask)) & ~1;
}

function firstCell(entry: number, keyBytes: number): number {
  return (4 * entry + 4 + keyBytes + 7) >> 3;
}
