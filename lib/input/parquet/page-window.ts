import { threshold } from "../../tuning/fast-paths.ts";
import type { Extent } from "./pages.ts";

const WINDOW_BYTES = threshold("parquetPages", "windowBytes");

/** A decoder may read a word that reaches beyond the bytes it asked for. */
const SLACK = 8;

/** Reads a part of a page from front to back, and holds only a window of it. */
export class PageWindow {
  bytes = Buffer.alloc(SLACK);
  view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  /** The next byte to decode. */
  at = 0;
  private filled = 0;
  private rest: Extent = { read() {}, start: 0, end: 0 };

  open(extent: Extent): this {
    this.rest = { ...extent };
    this.at = this.filled = 0;
    return this;
  }

  /** Sees that so many bytes from `at` on are in the window. That may move them, and replace `bytes` and `view`. */
  need(count: number): void {
    const kept = this.filled - this.at;
    if (count <= kept) return;
    const { rest } = this;
    if (count > kept + rest.end - rest.start) throw new Error("a page ends early");
    const size = Math.min(Math.max(count + kept, WINDOW_BYTES), kept + rest.end - rest.start);
    const bytes = size + SLACK > this.bytes.length ? Buffer.allocUnsafeSlow(size + SLACK) : this.bytes;
    this.bytes.copy(bytes, 0, this.at, this.filled);
    rest.read(bytes.subarray(kept, size), rest.start);
    rest.start += size - kept;
    if (bytes !== this.bytes) this.view = new DataView(bytes.buffer);
    this.bytes = bytes;
    this.at = 0;
    this.filled = size;
  }

  byte(): number {
    this.need(1);
    return this.bytes[this.at++];
  }
}
