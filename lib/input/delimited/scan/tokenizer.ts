import { isAscii } from "node:buffer";
import type { FileFormat } from "../../../protocol/file-format.ts";
import { entered, isOn, threshold } from "../../../tuning/fast-paths.ts";
import { FormatError } from "../../../values/errors.ts";
import { BATCH_ROWS, type Batch, FULL_BATCH } from "../../batch/batch.ts";
import { type ByteSource, bufferSource, concatSources } from "../../bytes/source.ts";
import {
  type Arena,
  DATA_AT,
  EMPTY_MARKS,
  FIELD_MARKS,
  LINES_AT,
  MARKS_AT,
  MAX_CELLS,
  MAX_RECORD_BYTES,
  SPECIALS_AT,
  WALKED_MARKS,
  WINDOW_BYTES,
  withArena,
} from "./arena.ts";
import { walkerFor } from "./cells.ts";
import { otherQuoting } from "./other-quoting.ts";
import { countLines, INCOMPLETE, TOO_WIDE, UNCLOSED, type Walker } from "./walk.ts";

const SCANS = isOn("windowScan");
/** Small enough to stay in the processor's cache, with its marks, from the read to the mapper. */
const READ_BYTES = Math.min(threshold("windowScan", "bytes"), WINDOW_BYTES);

/** The bytes cannot be cut into records. `unclosed` means that they ended inside quotes. */
export class FramingFault extends FormatError {
  constructor(
    message: string,
    readonly line: number,
    readonly unclosed = false,
  ) {
    super(message);
  }
}

/**
 * Cuts a source into batches of records. A line with the expected number of cells is taken from the SIMD scan, if its
 * only quotes are around whole cells. Any other record goes through the walker.
 *
 * For row i of a batch, `arena.rows[i]` is the index in `arena.marks` of the position before its first cell, and the
 * marks after that are its cells' ends. A row of another width is marked in `slow`, and points at empty cells.
 */
export class Tokenizer implements Batch {
  count = 0;
  readonly starts = new Int32Array(BATCH_ROWS);
  /** Each row's first line, from 1 at the start of the source. */
  readonly lineNumbers = new Float64Array(BATCH_ROWS);
  readonly slow = new Uint8Array(BATCH_ROWS);
  /** The arena, up to the end of what was read. */
  bytes: Buffer;

  /** The bytes of this batch. */
  batchBytes: Buffer = Buffer.alloc(0);
  /** Where `asciiText` begins. */
  textStart = 0;

  private text: string | undefined;
  private ascii: boolean | undefined;
  private at = DATA_AT;
  private final = false;
  private dropped = 0;
  private scanEnd = 0;
  private scannedLines = 0;
  private nextLine = 0;
  private nextSpecial = 0;

  constructor(
    readonly arena: Arena,
    private readonly source: ByteSource,
    readonly walker: Walker,
    private readonly width: number,
    /** The quoting is a guess, so a record that another one reads better is a fault. */
    private readonly doubtsQuoting = false,
    /** The number of lines tokenized so far. */
    public lines = 0,
  ) {
    this.bytes = arena.bytes.subarray(0, DATA_AT);
  }

  /** Reads more, keeping any unfinished record. Returns false at the end. */
  async fill(): Promise<boolean> {
    if (this.final) return false;
    const { bytes } = this.arena;
    const kept = this.bytes.length - this.at;
    if (kept > MAX_RECORD_BYTES) {
      const message = "a record is longer than 64 MB. Look for a quote that is never closed, or for missing line ends.";
      throw new FramingFault(this.misquoted(UNCLOSED) ?? message, this.lines + 1);
    }
    bytes.copyWithin(DATA_AT, this.at, this.bytes.length);
    this.dropped += this.at - DATA_AT;
    // A long record is walked again after each fill, so its room doubles to keep that linear.
    const least = Math.min(2 * kept, MAX_RECORD_BYTES) + 1;
    const most = Math.max(least, READ_BYTES);
    let filled = kept;
    while (filled < least && !this.final) {
      const count = await this.source.read(bytes, DATA_AT + filled, most - filled);
      filled += count;
      this.final = count === 0;
    }
    this.at = DATA_AT;
    this.scanEnd = 0;
    this.bytes = bytes.subarray(0, DATA_AT + filled);
    return true;
  }

  /** Tokenizes the next batch of what was read. Returns false when no whole record is left. */
  next(): boolean {
    if (this.at >= this.scanEnd) this.scan();
    const { rows, marks } = this.arena;
    let walked = WALKED_MARKS;
    this.count = 0;
    this.text = undefined;
    this.ascii = undefined;
    this.textStart = this.at;
    for (;;) {
      if (SCANS) this.takePlainLines();
      if (this.count === FULL_BATCH || this.at >= this.scanEnd || walked + MAX_CELLS + 1 > FIELD_MARKS) break;
      const scanned = this.markQuotedLine(walked);
      const next = scanned > 0 ? scanned : this.walker.walk(this.bytes, this.at, this.final, marks, walked);
      if (next === INCOMPLETE) break;
      const fault = scanned > 0 ? undefined : (this.misquoted(next) ?? faultOf(next));
      // The rows before a fault are delivered first, and the next call meets it again.
      if (fault !== undefined && this.count > 0) break;
      if (fault !== undefined) throw new FramingFault(fault, this.lines + 1, next === UNCLOSED);
      const fits = scanned > 0 || this.walker.cells === this.width;
      rows[this.count] = fits ? walked : EMPTY_MARKS;
      this.slow[this.count] = fits ? 0 : 1;
      this.starts[this.count] = this.at;
      this.lineNumbers[this.count++] = this.lines + 1;
      if (fits) walked += this.width + 1;
      this.lines += SCANS ? this.passScanned(next) : countLines(this.bytes, this.at, next);
      this.at = next;
    }
    this.batchBytes = this.bytes.subarray(this.textStart, this.at);
    return this.count > 0;
  }

  moveRow(from: number, to: number): void {
    this.arena.rows[to] = this.arena.rows[from];
    this.starts[to] = this.starts[from];
  }

  get isAscii(): boolean {
    this.ascii ??= isAscii(this.batchBytes);
    return this.ascii;
  }

  /** The batch as a string, if it is all ASCII. */
  asciiText(): string | undefined {
    if (this.isAscii) this.text ??= this.batchBytes.toString("latin1");
    return this.text;
  }

  /** How many bytes of the source come before a row of this batch. */
  offsetOf(row: number): number {
    return this.dropped + this.starts[row] - DATA_AT;
  }

  /** The source again, from a row of this batch on. */
  restFrom(row: number): ByteSource {
    const held = bufferSource(Buffer.from(this.bytes.subarray(this.starts[row])));
    return this.final ? held : concatSources(held, this.source);
  }

  private scan(): void {
    const { delimiter } = this.walker;
    const quote = this.walker.quote === "none" ? 13 : 34;
    this.scanEnd = Math.min(this.bytes.length, this.at + READ_BYTES);
    if (!SCANS) return;
    entered("windowScan");
    const { kernels } = this.arena;
    this.scannedLines = kernels.scan(this.at, this.scanEnd, delimiter, quote, MARKS_AT, LINES_AT, SPECIALS_AT);
    this.nextLine = 0;
    this.nextSpecial = 0;
  }

  private takePlainLines(): void {
    const { rows, marks, lines, specials } = this.arena;
    const { width, scannedLines, starts, lineNumbers, slow } = this;
    let { count, nextLine, nextSpecial, at } = this;
    let first = nextLine === 0 ? 0 : lines[nextLine - 1];
    if (marks[first] + 1 !== at) return;
    const lineBase = this.lines - count + 1;
    while (nextLine < scannedLines && count < FULL_BATCH) {
      const last = lines[nextLine];
      const feed = marks[last];
      if (last - first !== width) break;
      if (specials[nextSpecial] < feed) {
        const passed = this.passQuotes(nextSpecial, first, last);
        if (passed < 0) break;
        nextSpecial = passed;
      }
      rows[count] = first;
      slow[count] = 0;
      starts[count] = at;
      lineNumbers[count] = lineBase + count;
      count++;
      nextLine++;
      first = last;
      at = feed + 1;
    }
    this.lines += count - this.count;
    this.count = count;
    this.nextLine = nextLine;
    this.nextSpecial = nextSpecial;
    this.at = at;
  }

  /**
   * Passes the quotes and the CR of the line between two marks, and returns the index of the next line's. Returns −1
   * unless each pair of quotes is the two ends of one cell, and a CR ends the line.
   */
  private passQuotes(from: number, first: number, last: number): number {
    const { marks, specials, bytes } = this.arena;
    const feed = marks[last];
    const hasReturn = bytes[feed - 1] === 13;
    let special = from;
    for (let mark = first; mark < last && specials[special] < feed - 1; mark++) {
      if (specials[special] !== marks[mark] + 1) continue;
      const close = marks[mark + 1] - (hasReturn && mark + 1 === last ? 2 : 1);
      const isPair = specials[special + 1] === close && bytes[marks[mark] + 1] === 34 && bytes[close] === 34;
      if (!isPair || bytes[close - 1] === 92) return -1;
      special += 2;
    }
    if (hasReturn && specials[special] === feed - 1) special++;
    return specials[special] > feed ? special : -1;
  }

  /**
   * Copies a line's marks to index `to`, less those inside quotes. Returns the next line's start, or 0 if the line
   * needs the walker.
   */
  private markQuotedLine(to: number): number {
    const { marks, lines, specials, bytes } = this.arena;
    const { nextLine, width } = this;
    const first = nextLine === 0 ? 0 : lines[nextLine - 1];
    if (nextLine >= this.scannedLines || marks[first] + 1 !== this.at) return 0;
    const last = lines[nextLine];
    const feed = marks[last];
    const end = bytes[feed - 1] === 13 ? feed - 1 : feed;
    let special = this.nextSpecial;
    let cells = 0;
    marks[to] = marks[first];
    for (let mark = first + 1; mark <= last; mark++) {
      const open = specials[special];
      if (open < marks[mark] && open < end) {
        const close = specials[special + 1];
        if (open !== marks[mark - 1] + 1 || close >= end || bytes[open] !== 34 || bytes[close] !== 34) return 0;
        if (bytes[close - 1] === 92 && this.walker.quote === "backslash") return 0;
        while (marks[mark] < close) mark++;
        if (close + 1 !== Math.min(marks[mark], end)) return 0;
        special += 2;
      }
      if (cells === width) return 0;
      marks[to + ++cells] = marks[mark];
    }
    return cells === width ? feed + 1 : 0;
  }

  /** Moves the scan past a walked record, and gives its number of lines. */
  private passScanned(next: number): number {
    const { marks, lines, specials, bytes } = this.arena;
    let ends = 0;
    for (; this.nextLine < this.scannedLines && marks[lines[this.nextLine]] < next; this.nextLine++) ends++;
    for (; specials[this.nextSpecial] < Math.min(next, this.scanEnd); this.nextSpecial++) {
      const special = specials[this.nextSpecial];
      if (bytes[special] === 13 && (special + 1 === next || bytes[special + 1] !== 10)) ends++;
    }
    return next > this.scanEnd ? countLines(this.bytes, this.at, next) : ends;
  }

  private misquoted(next: number): string | undefined {
    return this.doubtsQuoting ? otherQuoting(this.bytes, this.at, next, this.walker, this.width) : undefined;
  }
}

function faultOf(code: number): string | undefined {
  if (code >= 0) return undefined;
  return code === TOO_WIDE
    ? `a record has more than ${MAX_CELLS} cells. Check its line ends, and --delimiter.`
    : 'a quote opens here and is never closed. Close it, write a quote inside quotes as "", or pass --quote none.';
}

/** Calls `visit` for each batch until it returns true. A fault ends the walk: the reader will report it, with its line. */
export function eachBatch(
  source: ByteSource,
  format: FileFormat,
  visit: (tokenizer: Tokenizer) => unknown,
): Promise<void> {
  return withArena(async (arena) => {
    const tokenizer = new Tokenizer(arena, source, walkerFor(format), widthOf(format));
    try {
      while (await tokenizer.fill()) while (tokenizer.next()) if (visit(tokenizer) === true) return;
    } catch (error) {
      if (!(error instanceof FramingFault)) throw error;
    }
  });
}

/** How many cells a record has. A line of JSON or of text is one. */
export function widthOf({ syntax, names }: FileFormat): number {
  return syntax === "csv" || syntax === "part" ? names.length : 1;
}
