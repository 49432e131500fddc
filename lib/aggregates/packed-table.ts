import type { Accumulator } from "../lines/channels.ts";
import type { LineBuffer, NativeBuffer } from "../lines/line-buffer.ts";
import type { Store } from "./packed.ts";
import type { Sum } from "./sum.ts";

/** An entry begins with two words: its key's length in bytes, and 1 until that key comes again. */
const HEADER_BYTES = 8;
const FIRST_SLOTS = 1 << 12;

/**
 * Totals by the bytes of their keys, with no object for a key. An entry is a header, the key as it stands in a line,
 * and the accumulators' cells, end to end in one buffer. A slot holds an entry's hash and its place.
 */
export class PackedTable implements Store {
  readonly cells: Float64Array;
  readonly overflow = new Map<number, Sum>();
  readonly objects: Accumulator[] = [];
  readonly bytes: NativeBuffer;
  readonly view: DataView;
  entries = 0;
  /** The entries whose keys came more than once. */
  repeated = 0;
  /** In bytes. No entry lies at 0, which stands for an empty slot. */
  private end = 8;
  private readonly words: Int32Array;
  private slots = new Int32Array(2 * FIRST_SLOTS);

  /** Pages that are never touched cost no memory, so all of `capacity` is reserved at once. */
  constructor(
    readonly capacity: number,
    private readonly empty: Float64Array,
    /** The job's own accumulators, each with the cell that holds its index. */
    private readonly own: readonly (readonly [cell: number, kind: new () => Accumulator])[],
  ) {
    const memory = new ArrayBuffer(8 * Math.ceil(capacity / 8) + 8);
    this.cells = new Float64Array(memory);
    this.words = new Int32Array(memory);
    this.bytes = Buffer.from(memory) as NativeBuffer;
    this.view = new DataView(memory);
  }

  get usedBytes(): number {
    return this.end + this.slots.byteLength;
  }

  /** The first cell of the key that the buffer holds. −1 if the key is new, and there is no room for it. */
  find(key: LineBuffer): number {
    const { words, slots } = this;
    const { view, at: length } = key;
    view.setInt32(length, 0);
    let hash = length;
    for (let at = 0; at < length; at += 4) hash = Math.imul(hash ^ view.getInt32(at, true) ^ (hash >>> 15), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    const mask = slots.length - 1;
    let slot = slotOf(hash, mask);
    for (let entry = slots[slot + 1]; entry !== 0; entry = slots[slot + 1]) {
      if (slots[slot] === hash && words[entry] === length) {
        let at = 0;
        while (at < length && words[entry + 2 + (at >> 2)] === view.getInt32(at, true)) at += 4;
        if (at >= length) {
          this.repeated += words[entry + 1];
          words[entry + 1] = 0;
          return firstCell(entry, length);
        }
      }
      slot = (slot + 2) & mask;
    }
    return this.insert(key, hash, slot);
  }

  /** Visits each entry with the bounds of its key and its first cell, and leaves the table empty. */
  drain(visit: (table: PackedTable, start: number, end: number, cell: number) => void): void {
    const { words, empty } = this;
    for (let entry = 2; 4 * entry < this.end; ) {
      const start = 4 * entry + HEADER_BYTES;
      const cell = firstCell(entry, words[entry]);
      visit(this, start, start + words[entry], cell);
      entry = 2 * (cell + empty.length);
    }
    // Slots that a few keys would be lost in are given up.
    if (this.slots.length > 2 * FIRST_SLOTS && this.slots.length > 32 * this.entries)
      this.slots = new Int32Array(2 * FIRST_SLOTS);
    else this.slots.fill(0);
    this.overflow.clear();
    this.objects.length = 0;
    this.entries = 0;
    this.repeated = 0;
    this.end = 8;
  }

  private insert({ view, at: length }: LineBuffer, hash: number, slot: number): number {
    const { words, cells, empty, slots, own } = this;
    const entry = this.end >> 2;
    const cell = firstCell(entry, length);
    if (8 * (cell + empty.length) > this.capacity) return -1;
    words[entry] = length;
    words[entry + 1] = 1;
    for (let at = 0; at < length; at += 4) words[entry + 2 + (at >> 2)] = view.getInt32(at, true);
    for (let i = 0; i < empty.length; i++) cells[cell + i] = empty[i];
    for (let i = 0; i < own.length; i++) cells[cell + own[i][0]] = this.objects.push(new own[i][1]()) - 1;
    this.end = 8 * (cell + empty.length);
    slots[slot] = hash;
    slots[slot + 1] = entry;
    if (4 * ++this.entries > slots.length) this.grow();
    return cell;
  }

  private grow(): void {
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

/** By the hash's top bits, so that growing writes the new slots in order. */
function slotOf(hash: number, mask: number): number {
  return (hash >>> Math.clz32(mask)) & ~1;
}

function firstCell(entry: number, keyBytes: number): number {
  return (4 * entry + HEADER_BYTES + keyBytes + 7) >> 3;
}
