import { writeAll } from "../../input/bytes/blocking-io.ts";
import { LineBuffer } from "../../lines/codec/line-buffer.ts";
import { delimiterFor } from "../../lines/csv/delimited.ts";
import type { Formatter } from "../../lines/csv/result-cells.ts";
import { type Counters, FORMULAS, GROUPS, ROWS_WRITTEN } from "../../protocol/counters.ts";
import type { TaskConfig } from "../../protocol/task-config.ts";
import { entered, threshold } from "../../tuning/fast-paths.ts";
import { errorCode } from "../../values/errors.ts";
import type { NumberCells } from "./number-cells.ts";
import { PartFiles } from "./part-files.ts";
import { SortedRuns } from "./sorted-runs.ts";

const BUFFER_BYTES = 128 * 1024;
const JOINED_BYTES = threshold("joinedLines", "bytes");

/** Nothing reads the script's output any more. */
export class OutputClosed extends Error {}

/** A script's lines, gathered into large writes to stdout or, for the local runner, into sorted runs. */
export class LineOutput {
  /** Latin-1 passes any bytes through unchanged. */
  encoding: "utf8" | "latin1" = "utf8";
  numbers: NumberCells | undefined;
  lines = 0;
  readonly parts: number;
  private readonly buffer = new LineBuffer(2 * BUFFER_BYTES);
  private readonly format: Formatter | undefined;
  private readonly runs: SortedRuns | PartFiles | undefined;
  /** Where the last whole line ends. A line that an error cut short is written over. */
  private filled = 0;
  /** The lines that `join` has put off, and the length of each. */
  private joined = "";
  private lengths: number[] = [];

  constructor(
    private readonly counters: Counters,
    { runs, delimited }: TaskConfig = {},
  ) {
    this.format = delimited && delimiterFor(delimited, delimited.delimiter);
    if (delimited) writeAll(1, delimited.header);
    this.parts = runs?.parts ?? 1;
    this.runs = runs && new (runs.areSorted ? SortedRuns : PartFiles)(this.buffer, runs);
  }

  /** Gives the buffer to write a line's fields into. */
  begin(): LineBuffer {
    if (this.lengths.length > 0) this.writeJoined();
    this.buffer.at = this.filled;
    return this.buffer;
  }

  /** Ends the line. By default its key picks its part, and its number columns are checked. */
  end(part = -1, isChecked = false): void {
    const { buffer, runs } = this;
    buffer.reserve(1);
    buffer.byte(10);
    if (!isChecked) this.numbers?.check(buffer.bytes, this.filled, buffer.at - 1);
    this.lines++;
    if (runs !== undefined) runs.add(part);
    else if (buffer.at >= BUFFER_BYTES) this.send();
    this.filled = buffer.at;
  }

  write(line: string, part = -1): void {
    if (this.encoding === "utf8") this.begin().encoded(line);
    else this.begin().binary(line);
    this.end(part);
  }

  /** No line needs a look at its bytes as it is written. */
  get canJoin(): boolean {
    return this.numbers === undefined && !(this.runs instanceof PartFiles);
  }

  /**
   * Takes a line with its LF, as a character for each byte. Turning a string into bytes is a call into Node, which costs more
   * than all else about a short line, so many are joined first.
   */
  join(line: string): void {
    this.joined += line;
    this.lengths.push(line.length);
    this.lines++;
    if (this.joined.length >= JOINED_BYTES) this.writeJoined();
  }

  flush(): void {
    this.begin();
    if (this.runs !== undefined) this.runs.spill();
    else this.send();
    this.filled = 0;
  }

  private writeJoined(): void {
    const { buffer, runs, joined, lengths } = this;
    entered("joinedLines");
    this.joined = "";
    this.lengths = [];
    buffer.at = this.filled;
    buffer.binary(joined);
    if (runs instanceof SortedRuns) runs.addAll(lengths);
    else if (buffer.at >= BUFFER_BYTES) this.send();
    this.filled = buffer.at;
  }

  private send(): void {
    const { buffer, format, counters } = this;
    let data: Buffer = buffer.bytes.subarray(0, buffer.at);
    buffer.at = 0;
    if (format !== undefined && data.length > 0) {
      const formatted = format(data);
      counters.add(GROUPS.rows, ROWS_WRITTEN, formatted.rows);
      counters.add(GROUPS.rows, FORMULAS, formatted.formulas);
      data = formatted.data;
    }
    try {
      writeAll(1, data);
    } catch (error) {
      throw errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET" ? new OutputClosed() : error;
    }
  }
}
