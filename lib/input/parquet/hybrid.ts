import type { PageWindow } from "./page-window.ts";

/** Reads Parquet's hybrid of repeats and bit-packed runs, which holds levels, booleans and indexes into a dictionary. */
export class HybridDecoder {
  /** Of the current run: how many values are left, and the one that it repeats or else −1. */
  private left = 0;
  private repeated = -1;
  /** The bits of the window's next byte that are used up. */
  private bit = 0;

  /** With `isBare` all values are bit-packed, and there are no runs. */
  constructor(
    private readonly window: PageWindow,
    private readonly width: number,
    isBare = false,
  ) {
    if (width > 32) throw new Error(`an index has ${width} bits`);
    if (isBare) this.left = Number.POSITIVE_INFINITY;
  }

  /** Passes over the next values if they are a repeat of this one, and says whether it did. */
  skipsRepeat(value: number, count: number): boolean {
    while (this.left === 0) this.nextRun();
    if (this.repeated !== value || this.left < count) return false;
    this.left -= count;
    return true;
  }

  read(into: Int32Array, count: number): void {
    for (let from = 0; from < count; ) {
      while (this.left === 0) this.nextRun();
      const to = Math.min(from + this.left, count);
      if (this.repeated < 0) this.unpack(into, from, to);
      else into.fill(this.repeated, from, to);
      this.left -= to - from;
      from = to;
    }
  }

  private nextRun(): void {
    const { window } = this;
    let header = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = window.byte();
      header += (byte & 127) * scale;
    }
    const isPacked = header % 2 === 1;
    this.left = isPacked ? 4 * (header - 1) : header / 2;
    this.repeated = isPacked ? -1 : 0;
    for (let bits = 0; !isPacked && bits < this.width; bits += 8) this.repeated += window.byte() * 2 ** bits;
  }

  private unpack(into: Int32Array, from: number, to: number): void {
    const { window, width } = this;
    let { bit } = this;
    window.need((bit + (to - from) * width + 7) >> 3);
    const { view, bytes, at } = window;
    const mask = width === 32 ? -1 : 2 ** width - 1;
    for (let i = from; i < to; i++, bit += width) {
      const low = view.getUint32(at + (bit >> 3), true) >>> (bit & 7);
      // Above 25 bits a value may reach into a fifth byte.
      into[i] = (width > 25 && (bit & 7) > 0 ? low | (bytes[at + (bit >> 3) + 4] << (32 - (bit & 7))) : low) & mask;
    }
    window.at += bit >> 3;
    this.bit = bit & 7;
  }
}
