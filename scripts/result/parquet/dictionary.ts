const SLOT_BITS = 16;

/** At this many entries the table of slots is half full. */
export const MOST_ENTRIES = 1 << (SLOT_BITS - 1);

/** Numbers a column's different fields from 0, in the order in which they come. It points into the row group's lines. */
export class FieldDictionary {
  size = 0;
  /** An entry's number, from 1. */
  private readonly slots = new Uint16Array(1 << SLOT_BITS);
  /** For each entry: its length, its first two words and its last, which are all of up to 12 bytes. */
  private readonly entries = new Int32Array(4 * (MOST_ENTRIES + 1));
  private readonly starts = new Int32Array(MOST_ENTRIES + 1);

  clear(): void {
    this.slots.fill(0);
    this.size = 0;
  }

  /** The number of a field. A new one gets the next, which is `size` before the call. */
  find(view: DataView, start: number, end: number): number {
    const { slots, entries } = this;
    const length = end - start;
    const head = view.getInt32(start, true) & (length < 4 ? ~(-1 << (8 * length)) : -1);
    const tail = length > 4 ? view.getInt32(end - 4, true) : 0;
    const second = length > 8 ? view.getInt32(start + 4, true) : 0;
    let hash = Math.imul(head + length, 0x9e3779b1) ^ Math.imul(tail, 0x85ebca6b) ^ Math.imul(second, 0xc2b2ae35);
    for (let at = start + 8; at < end - 4; at += 4)
      hash = Math.imul(hash ^ view.getInt32(at, true) ^ (hash >>> 15), 0x9e3779b1);
    let slot = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >>> (32 - SLOT_BITS);
    for (let entry = slots[slot]; entry !== 0; entry = slots[slot]) {
      if (
        entries[4 * entry] === length &&
        entries[4 * entry + 1] === head &&
        entries[4 * entry + 2] === tail &&
        entries[4 * entry + 3] === second
      ) {
        let at = 8;
        while (at < length - 4 && view.getInt32(this.starts[entry] + at) === view.getInt32(start + at)) at += 4;
        if (at >= length - 4) return entry - 1;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    const entry = ++this.size;
    slots[slot] = entry;
    entries[4 * entry] = length;
    entries[4 * entry + 1] = head;
    entries[4 * entry + 2] = tail;
    entries[4 * entry + 3] = second;
    this.starts[entry] = start;
    return entry - 1;
  }
}
