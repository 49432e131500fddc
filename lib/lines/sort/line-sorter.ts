import type { LineBuffer } from "../codec/line-buffer.ts";
import { compareLines, RANKS } from "./byte-order.ts";

/** Fewer lines than this are put in order by insertion. */
const FEW = 20;

/**
 * Sorts the lines of a buffer by their bytes: a radix sort from the left. Four bytes of each line are kept beside
 * its number, so that the text, which is too large for the cache, is visited once for every four rounds.
 */
export class LineSorter {
  /** Line numbers, which `sort` puts in order. */
  readonly order: Int32Array;
  private readonly words: Int32Array;
  private readonly spareOrder: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly ends = new Int32Array(256);

  constructor(
    private readonly text: Pick<LineBuffer, "bytes" | "view">,
    private readonly starts: Int32Array,
  ) {
    [this.order, this.words, this.spareOrder, this.spareWords] = [0, 1, 2, 3].map(() => new Int32Array(starts.length));
  }

  isSorted(from: number, to: number): boolean {
    const { order, starts } = this;
    const { bytes, view } = this.text;
    for (let i = from + 1; i < to; i++)
      if (compareLines(bytes, view, starts[order[i - 1]], starts[order[i]]) > 0) return false;
    return true;
  }

  sort(first: number, last: number): void {
    const { words } = this;
    // Stretches still to sort, each with the offset of the word that it has loaded. Long lines would overflow a call stack.
    const stack = [first, last, 0];
    this.load(first, last, 0);
    while (stack.length > 0) {
      let depth = stack.pop() as number;
      const to = stack.pop() as number;
      const from = stack.pop() as number;
      let varying = 0;
      for (let i = from + 1; i < to; i++) varying |= words[i] ^ words[from];
      // A word whose last byte is 0 holds the end of its line.
      while (varying === 0 && (words[from] & 255) !== 0) {
        depth += 4;
        varying = this.load(from, to, depth);
      }
      if (varying === 0) continue;
      if (to - from < FEW) this.insert(from, to, depth);
      else this.deal(from, to, 24 - (Math.clz32(varying) & 24), depth, stack);
    }
  }

  /** Returns the bits in which the words differ. */
  private load(from: number, to: number, depth: number): number {
    const { order, words, starts } = this;
    const { bytes } = this.text;
    let all = -1;
    let any = 0;
    for (let i = from; i < to; i++) {
      const at = starts[order[i]] + depth;
      // Each mask is 0 once the line has ended. A branch here would keep the loads from overlapping.
      const a = RANKS[bytes[at]];
      const b = RANKS[bytes[at + 1]] & ((0 - a) >> 31);
      const c = RANKS[bytes[at + 2]] & ((0 - b) >> 31);
      const word = (a << 24) | (b << 16) | (c << 8) | (RANKS[bytes[at + 3]] & ((0 - c) >> 31));
      words[i] = word;
      all &= word;
      any |= word;
    }
    return all ^ any;
  }

  /** Deals a stretch into buckets by one byte of its words. */
  private deal(from: number, to: number, shift: number, depth: number, stack: number[]): void {
    const { order, words, spareOrder, spareWords, ends } = this;
    let least = 255;
    let most = 0;
    for (let i = from; i < to; i++) {
      const byte = (words[i] >>> shift) & 255;
      ends[byte]++;
      least = Math.min(least, byte);
      most = Math.max(most, byte);
    }
    for (let byte = least, start = from; byte <= most; byte++) {
      const count = ends[byte];
      if (count > 1) stack.push(start, start + count, depth);
      ends[byte] = start;
      start += count;
    }
    for (let i = from; i < to; i++) {
      const place = ends[(words[i] >>> shift) & 255]++;
      spareOrder[place] = order[i];
      spareWords[place] = words[i];
    }
    for (let i = from; i < to; i++) {
      order[i] = spareOrder[i];
      words[i] = spareWords[i];
    }
    for (let byte = least; byte <= most; byte++) ends[byte] = 0;
  }

  private insert(from: number, to: number, depth: number): void {
    const { order, words, starts } = this;
    const { bytes, view } = this.text;
    for (let i = from + 1; i < to; i++) {
      const line = order[i];
      const word = words[i];
      let place = i;
      for (; place > from; place--) {
        const other = words[place - 1];
        const isAfter =
          other === word
            ? compareLines(bytes, view, starts[order[place - 1]] + depth, starts[line] + depth) > 0
            : other >>> 0 > word >>> 0;
        if (!isAfter) break;
        order[place] = order[place - 1];
        words[place] = other;
      }
      order[place] = line;
      words[place] = word;
    }
  }
}
