import { appendFileSync } from "node:fs";
import type { LineBuffer } from "../../lines/codec/line-buffer.ts";
import { compareLines } from "../../lines/sort/byte-order.ts";
import { type LineSorter, newSorter } from "../../lines/sort/line-sorter.ts";
import { partOfLine } from "../../lines/sort/partition.ts";
import type { TaskConfig } from "../../protocol/task-config.ts";
import { entered, threshold } from "../../tuning/fast-paths.ts";

/** While lines come in order, this much is written at a time, which stays in the processor's cache. */
const SMALL_BYTES = threshold("sortedRuns", "orderedBytes");
const RUN_BYTES = 16 * 1024 * 1024;
/** Each run is twice as long as the one before, up to RUN_BYTES, so that forcing this small makes few files. */
const FIRST_RUN_BYTES = threshold("sortedRuns", "firstRunBytes");
const RUN_LINES = 1024 * 1024;

/**
 * Writes a buffer's lines as sorted files for each part, as a Hadoop mapper spills them, so that `sort` has only to merge.
 * Lines that go on in order lengthen the same file.
 */
export class SortedRuns {
  private count = 0;
  private limit = SMALL_BYTES;
  /** Where the latest line starts and ends. */
  private start = 0;
  private end = 0;
  /** The lines so far need no sorting. */
  private isInOrder: boolean;
  private readonly partOf = new Int32Array(2 * RUN_LINES);
  private readonly bytesOfPart: Int32Array;
  private sorter: LineSorter | undefined;
  /** For each part: the number of its latest file, and that file's last line. */
  private readonly latest: ({ run: number; line: Buffer } | undefined)[] = [];

  constructor(
    private readonly buffer: LineBuffer,
    private readonly config: NonNullable<TaskConfig["runs"]>,
  ) {
    this.bytesOfPart = new Int32Array(config.parts);
    this.isInOrder = config.parts === 1;
  }

  /** Takes the line that the buffer ends with. With a part of −1, its key picks the part. */
  add(part: number): void {
    this.note(part, this.buffer.at);
    this.makeRoomIfDue();
  }

  /** Takes the lines that the buffer ends with, which have these lengths. */
  addAll(lengths: readonly number[]): void {
    for (const length of lengths) this.note(-1, this.end + length);
    this.makeRoomIfDue();
  }

  spill(): void {
    let text: Buffer = this.buffer.bytes.subarray(0, this.end);
    if (!this.isInOrder && this.count > 1) {
      this.sorter ??= newSorter();
      text = this.sorter(text, this.partOf.subarray(0, this.count));
    }
    let at = 0;
    for (const [part, bytes] of this.bytesOfPart.entries()) {
      if (bytes > 0) this.write(part, text.subarray(at, at + bytes));
      at += bytes;
    }
    this.bytesOfPart.fill(0);
    this.count = 0;
    this.end = 0;
    this.buffer.at = 0;
    this.isInOrder = this.config.parts === 1;
  }

  private note(given: number, end: number): void {
    const { buffer, end: start } = this;
    const { parts, keyFields } = this.config;
    const part = given >= 0 ? given : parts === 1 ? 0 : partOfLine(buffer.bytes, start, end - 1, keyFields, parts);
    if (this.isInOrder && start > 0) this.isInOrder = compareLines(buffer.bytes, buffer.view, this.start, start) <= 0;
    this.partOf[this.count++] = part;
    this.bytesOfPart[part] += end - start;
    this.start = start;
    this.end = end;
  }

  private makeRoomIfDue(): void {
    const { buffer, limit } = this;
    if (buffer.at < limit && this.count < RUN_LINES) return;
    const goesOn = limit === SMALL_BYTES && this.isInOrder && this.follows(0, buffer.bytes);
    if (goesOn || limit > SMALL_BYTES) this.spill();
    if (goesOn) return;
    this.limit = Math.min(Math.max(2 * limit, FIRST_RUN_BYTES), RUN_BYTES);
    buffer.reserve(this.limit);
  }

  /** Whether lines can be added to a part's latest file. */
  private follows(part: number, lines: Buffer): boolean {
    return (this.latest[part]?.line.compare(lines, 0, lines.indexOf(10)) ?? 0) <= 0;
  }

  /** The file is opened for each spill, so that any number of parts works under a low `ulimit -n`. */
  private write(part: number, lines: Buffer): void {
    entered("sortedRuns");
    const run = (this.latest[part]?.run ?? 0) + (this.follows(part, lines) ? 0 : 1);
    const allButEnd = lines.subarray(0, -1);
    this.latest[part] = { run, line: Buffer.from(allButEnd.subarray(allButEnd.lastIndexOf(10) + 1)) };
    appendFileSync(`${this.config.prefix}${part}.${run}`, lines);
  }
}
