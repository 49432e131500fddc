import { isAscii } from "node:buffer";
import {
  type Arena,
  DATA_AT,
  DATA_BYTES,
  LINES_AT,
  MARKS_AT,
  SPECIALS_AT,
  WINDOW_BYTES,
} from "../../input/delimited/scan/arena.ts";
import { wrongFields } from "../../lines/codec/channels.ts";
import { unescapeField } from "../../lines/codec/escape.ts";
import { field } from "../../lines/codec/fields.ts";
import type { NativeBuffer } from "../../lines/codec/line-buffer.ts";
import { threshold } from "../../tuning/fast-paths.ts";
import { plainNumber } from "../../values/decimal.ts";
import { JobError } from "../../values/errors.ts";

/** Read and scanned at a time. */
const CHUNK_BYTES = threshold("byteReader", "chunkBytes");
/** The scan has room for this much. */
const SCAN_BYTES = Math.min(threshold("byteReader", "longLineBytes"), WINDOW_BYTES);

/**
 * Reads lines of a fixed number of fields, and gives those of the current one straight from its bytes. It waits
 * for input without a promise, so a handler can take a key's values in a plain loop.
 */
export class LineReader {
  /** The bounds of the current line and of the one before it, which stays in the buffer. */
  start = DATA_AT;
  end = DATA_AT - 1;
  lastStart = DATA_AT;
  lastEnd = DATA_AT - 1;
  readonly bytes: NativeBuffer;
  readonly view: DataView;
  /** `marks[first]` is the position before the current line's first field, and those after it are its fields' ends. */
  private marks: Int32Array;
  private first = 0;
  private readonly longMarks: Int32Array;
  private filled = DATA_AT;
  private lines = 0;
  private nextLine = 0;
  private ended = false;
  private chunkStart = DATA_AT;
  /** The chunk as a string with a character for each byte. Slicing a field from it is far quicker than decoding one. */
  private chunk = "";
  private isAscii = false;
  private hasEscapes = false;

  /** With `isOpen` the last field takes the rest of the line. */
  constructor(
    private readonly arena: Arena,
    private readonly read: (into: Buffer, at: number, most: number) => number,
    private readonly width: number,
    private readonly isOpen: boolean,
  ) {
    this.bytes = arena.bytes as NativeBuffer;
    this.view = arena.view;
    this.marks = arena.marks;
    this.longMarks = new Int32Array(width + 2);
  }

  /** Moves to the next line. Returns false at the end. */
  next(): boolean {
    if (this.nextLine === this.lines && !this.fill()) return false;
    const { marks, width } = this;
    const { lines } = this.arena;
    const first = this.nextLine === 0 ? 0 : lines[this.nextLine - 1];
    const last = lines[this.nextLine++];
    this.lastStart = this.start;
    this.lastEnd = this.end;
    this.first = first;
    this.start = marks[first] + 1;
    this.end = marks[last];
    if (last - first !== width) {
      if (last - first < width || !this.isOpen) throw wrongFields(width, this.line);
      marks[first + width] = this.end;
    }
    return true;
  }

  get line(): string {
    return this.bytes.toString("utf8", this.start, Math.max(this.start, this.end));
  }

  /** Where a field ends. That of field −1 is just before the line. */
  endOf(index: number): number {
    return this.marks[this.first + index + 1];
  }

  binary(index: number): string {
    return this.chunk.substring(this.endOf(index - 1) + 1 - this.chunkStart, this.endOf(index) - this.chunkStart);
  }

  encoded(index: number): string {
    if (this.isAscii) return this.binary(index);
    const start = this.endOf(index - 1) + 1;
    const end = this.endOf(index);
    let at = start;
    while (at < end && at < start + 32 && this.bytes[at] < 128) at++;
    return at === end ? this.binary(index) : this.bytes.utf8Slice(start, end);
  }

  text(index: number): string {
    return this.hasEscapes ? unescapeField(this.encoded(index)) : this.encoded(index);
  }

  /** NaN unless the field is a short, plain number. */
  short(index: number): number {
    return plainNumber(this.bytes, this.endOf(index - 1) + 1, this.endOf(index), 46);
  }

  number(index: number): number {
    const value = this.short(index);
    return Number.isNaN(value) ? field.number.read(this.encoded(index)) : value;
  }

  sortable(index: number): number {
    const start = this.endOf(index - 1) + 1;
    const isPlain = this.bytes[start] >= 97 && this.bytes[start] < 122 && this.bytes[start + 1] >= 48;
    const value = isPlain ? plainNumber(this.bytes, start + 1, this.endOf(index), 46) : Number.NaN;
    return Number.isNaN(value) ? field.sortable.read(this.encoded(index)) : value;
  }

  /** Reads until there is a whole line more, and finds the fields of all that are whole. */
  private fill(): boolean {
    const { bytes, arena } = this;
    const moved = this.start - DATA_AT;
    bytes.copyWithin(DATA_AT, this.start, this.filled);
    this.start -= moved;
    this.end -= moved;
    this.filled -= moved;
    const from = this.end + 1;
    let feed = -1;
    for (let searched = from; feed < 0; ) {
      feed = bytes.subarray(searched, this.filled).indexOf(10);
      if (feed >= 0) feed += searched;
      else if (this.ended && this.filled === from) return false;
      else if (this.ended) bytes[this.filled++] = 10;
      else {
        searched = this.filled;
        if (this.filled + CHUNK_BYTES >= DATA_AT + DATA_BYTES)
          throw new JobError("A line is longer than 128 MB. Emit smaller values.");
        const count = this.read(bytes, this.filled, CHUNK_BYTES);
        this.filled += count;
        this.ended = count === 0;
      }
    }

    const isLong = feed - from >= SCAN_BYTES;
    const to = isLong ? feed + 1 : bytes.lastIndexOf(10, Math.min(this.filled, from + SCAN_BYTES) - 1) + 1;
    this.marks = isLong ? this.longMarks : arena.marks;
    this.lines = isLong
      ? this.markLongLine(from, feed)
      : arena.kernels.scan(from, to, 9, 13, MARKS_AT, LINES_AT, SPECIALS_AT);
    this.nextLine = 0;
    this.chunkStart = from;
    this.chunk = bytes.latin1Slice(from, to);
    this.isAscii = isAscii(bytes.subarray(from, to));
    this.hasEscapes = this.chunk.includes("\\");
    return true;
  }

  /** For a line beyond what the scan has room for. One tab too many is enough to show a wrong width. */
  private markLongLine(start: number, end: number): number {
    const line = this.bytes.subarray(0, end);
    let count = 0;
    this.longMarks[0] = start - 1;
    for (let tab = line.indexOf(9, start); tab >= 0 && count < this.width; tab = line.indexOf(9, tab + 1))
      this.longMarks[++count] = tab;
    this.longMarks[++count] = end;
    this.arena.lines[0] = count;
    return 1;
  }
}
