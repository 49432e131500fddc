import type { NativeBuffer } from "../../../lines/codec/line-buffer.ts";
import { entered, isOn } from "../../../tuning/fast-paths.ts";
import type { ColumnDecoder, Spread } from "../../batch/batch.ts";
import { BATCH_ROWS } from "../../batch/batch.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { firstWordOf, lastWordOf } from "./cell-cache.ts";
import type { CellReader } from "./cell-reader.ts";

const SLICES = isOn("textSlices");

export class TextColumnDecoder implements ColumnDecoder<Tokenizer> {
  readonly values: unknown[] = new Array(BATCH_ROWS).fill(null);
  readonly spread: Spread = { changes: 0, hashes: new Uint8Array(BATCH_ROWS) };

  constructor(
    private readonly index: number,
    private readonly cells: CellReader,
    /** The value is the text itself, unless that has an escape. */
    private readonly isPlain: boolean,
  ) {}

  decode(tokenizer: Tokenizer): void {
    const { rows, marks, bytes, view } = tokenizer.arena;
    const { count, slow } = tokenizer;
    const { values, index, cells } = this;
    cells.startBatch(tokenizer);
    if (SLICES && !cells.caching && this.isPlain && this.cut(tokenizer)) return;
    // Rows often come grouped by a short key. Its first word and last word are all of it, and two compares find a repeat.
    let lastLength = -1;
    let lastHead = 0;
    let lastTail = 0;
    let value: unknown;
    let changes = 0;
    const { hashes } = this.spread;
    for (let i = 0; i < count; i++) {
      if (slow[i] !== 0) continue;
      const start = marks[rows[i] + index] + 1;
      const end = marks[rows[i] + index + 1];
      const length = end - start;
      const head = firstWordOf(view, start, length);
      const tail = lastWordOf(view, start, length);
      if (((length ^ lastLength) | (head ^ lastHead) | (tail ^ lastTail)) !== 0) {
        value = cells.read(bytes, start, length, head, tail);
        lastLength = length <= 8 && typeof value === "string" ? length : -1;
        lastHead = head;
        lastTail = tail;
        changes++;
      }
      hashes[i] = Math.imul(head + Math.imul(tail, 31), 0x9e3779b1) >>> 24;
      if (value === undefined) slow[i] = 1;
      else values[i] = value;
    }
    this.spread.changes = changes;
  }

  /** For texts that seldom repeat. Slicing them from one string of the batch is far quicker than decoding each. */
  private cut(tokenizer: Tokenizer): boolean {
    const text = tokenizer.asciiText();
    if (text === undefined || (this.cells.hasEscapes && text.includes("\\"))) return false;
    entered("textSlices");
    const { rows, marks } = tokenizer.arena;
    const bytes = tokenizer.arena.bytes as NativeBuffer;
    const { count, slow } = tokenizer;
    const { values, index, cells } = this;
    for (let i = 0, base = tokenizer.textStart; i < count; i++) {
      if (slow[i] !== 0) continue;
      const from = marks[rows[i] + index] + 1;
      const to = marks[rows[i] + index + 1];
      const quotes = cells.quotesAround(bytes, from, to);
      const start = from + quotes;
      const end = to - quotes;
      // A longer substring would only point into the batch, and keep all of it alive.
      const value = !isPlainCell(bytes, start, end)
        ? cells.parse(bytes, from, to)
        : end - start < 13
          ? text.substring(start - base, end - base)
          : bytes.latin1Slice(start, end);
      if (value === undefined) slow[i] = 1;
      else values[i] = value;
    }
    this.spread.changes = 0;
    return true;
  }
}

/** Whether a cell is its own text: not empty, padded, quoted or a missing value. */
function isPlainCell(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start];
  return end > start && first > 34 && first !== 92 && bytes[end - 1] > 32 && (first !== 78 || end - start !== 4);
}
