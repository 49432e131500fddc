import { isAscii } from "node:buffer";
import split2 from "split2";
import type { Source } from "../input/bytes/source.ts";
import { endOfFields } from "../lines/escape.ts";
import { compareText } from "../lines/text-order.ts";
import { JobError } from "../values/errors.ts";
import { printable } from "../values/printable.ts";

const PIECE_BYTES = 2048;

/** Reads a reducer's input a batch of lines at a time, and tells where each key's lines begin and end. */
export class SortedLines {
  /** The line last taken. */
  line = "";
  private batch: string[] = [];
  private next = 0;
  private key: string | undefined;
  private ended = false;
  private readonly buffer = Buffer.allocUnsafe(64 * 1024);
  private readonly unframed: Buffer[] = [];
  private readonly framer = split2("\n", (line: string) => void this.batch.push(line));

  constructor(
    private readonly source: Source,
    private readonly keyFields: number,
  ) {}

  /** Whether a line is at hand. When none is, `refill` may find more. */
  get ready(): boolean {
    return this.next < this.batch.length;
  }

  async refill(): Promise<boolean> {
    if (this.ready) return true;
    this.batch = [];
    this.next = 0;
    while (this.batch.length === 0 && !this.ended) {
      const chunk = this.buffer.subarray(0, await this.source.read(this.buffer, 0, this.buffer.length));
      this.ended = chunk.length === 0;
      // split2 searches all that it holds on each write, so a long line is given to it in one piece.
      if (this.ended || chunk.includes(10)) await this.frame([...this.unframed.splice(0), chunk]);
      else this.unframed.push(Buffer.from(chunk));
    }
    return this.ready;
  }

  /** One character beyond Latin-1 slows down the whole string that it is in, so such text goes in small pieces. */
  private async frame(chunks: Buffer[]): Promise<void> {
    const bytes = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    let start = 0;
    for (
      let end = isAscii(bytes) ? 0 : bytes.indexOf(10, PIECE_BYTES) + 1;
      end > 0;
      end = bytes.indexOf(10, end + PIECE_BYTES) + 1
    ) {
      this.framer.write(bytes.subarray(start, end));
      start = end;
    }
    const rest = bytes.subarray(start);
    await new Promise((resolve) =>
      this.ended ? this.framer.end(rest, () => resolve(0)) : this.framer.write(rest, resolve),
    );
  }

  /** Whether the line at hand has the key of the last one taken. */
  get continuesGroup(): boolean {
    const { key } = this;
    if (key === undefined || this.keyFields === 0) return key !== undefined;
    const line = this.batch[this.next];
    return (line.length === key.length || line.charCodeAt(key.length) === 9) && line.slice(0, key.length) === key;
  }

  /** Takes the line at hand as the first of a new key. */
  takeFirst(): string {
    const line = this.key === undefined ? this.take() : this.takeInOrder();
    this.key = line.slice(0, endOfFields(line, this.keyFields));
    return line;
  }

  takeInOrder(): string {
    const before = this.line;
    const line = this.take();
    if (compareText(before, line) <= 0) return line;
    throw new JobError(
      `The input is not sorted: "${printable(line, 40)}" comes after "${printable(before, 40)}". ` +
        "Put LC_ALL=C sort before the reducer.",
    );
  }

  take(): string {
    this.line = this.batch[this.next++];
    return this.line;
  }
}
