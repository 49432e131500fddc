import { commonLength, RANKS } from "../lines/byte-order.ts";
import { JobError } from "../values/errors.ts";
import { printable } from "../values/printable.ts";
import type { LineReader } from "./line-reader.ts";

export class Unsorted extends JobError {
  constructor(readonly evidence: string) {
    super(`The input is not sorted: ${evidence} Put LC_ALL=C sort before the reducer.`);
  }
}

/** A reducer's input, which knows where each key's lines begin. */
export class SortedLines {
  /** There is a current line, which has not been used yet. */
  hasLine = false;
  /** It has the key of the line before it. */
  continuesKey = false;
  private keyBytes = -1;

  /** `ordersValues` demands order within a key too. Totals need none, and a combiner leaves none. */
  constructor(
    readonly reader: LineReader,
    private readonly keyFields: number,
    private readonly ordersValues: boolean,
  ) {}

  /** The line that was used last. A handler runs when the reader is already one further. */
  get usedLine(): string {
    const { reader } = this;
    const isAhead = this.hasLine && reader.lastEnd >= reader.lastStart;
    return isAhead ? reader.bytes.toString("utf8", reader.lastStart, reader.lastEnd) : reader.line;
  }

  advance(): void {
    const { reader } = this;
    this.hasLine = reader.next();
    this.continuesKey = false;
    if (!this.hasLine) return;
    const { bytes, view, start, end, lastStart, lastEnd } = reader;
    const keyBytes = this.keyFields === 0 ? 0 : reader.endOf(this.keyFields - 1) - start;
    if (this.keyBytes >= 0) {
      const shorter = Math.min(end - start, lastEnd - lastStart);
      const common = commonLength(
        view,
        lastStart,
        start,
        this.ordersValues ? shorter : Math.min(shorter, Math.max(keyBytes, this.keyBytes) + 1),
      );
      this.continuesKey = keyBytes === this.keyBytes && common >= keyBytes;
      if (
        (this.ordersValues || !this.continuesKey) &&
        RANKS[bytes[lastStart + common]] > RANKS[bytes[start + common]]
      ) {
        throw new Unsorted(
          `"${printable(reader.line, 40)}" comes after "${printable(bytes.toString("utf8", lastStart, lastEnd), 40)}".`,
        );
      }
    }
    this.keyBytes = keyBytes;
  }
}
