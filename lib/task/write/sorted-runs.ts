import { closeSync, openSync } from "node:fs";
import { writeAll } from "../../input/bytes/blocking-io.ts";
import { LineBuffer } from "../../lines/codec/line-buffer.ts";
import { LineSorter } from "../../lines/sort/line-sorter.ts";
import { partOfLine } from "../../lines/sort/partition.ts";
import type { TaskConfig } from "../../protocol/task-config.ts";
import { entered, threshold } from "../../tuning/fast-paths.ts";

/** While lines come in order, this much is written at a time, which stays in the processor's cache. */
const SMALL_BYTES = threshold("sortedRuns", "orderedBytes");
const RUN_BYTES = 16 * 1024 * 1024;
/** Each run is twice as long as the one before, up to RUN_BYTES, so that forcing this small makes few files. */
const FIRST_RUN_BYTES = threshold("sortedRuns", "firstRunBytes");
const RUN_LINES = 1024 * 1024;
const TOUCHED_LINES = 128;
const WRITE_BYTES = 256 * 1024;

/**
 * Writes a buffer's lines as sorted files for each part, as a Hadoop mapper spills them, so that `sort` has only to merge.
 * Lines that go on in order lengthen the same file.
 */
export class SortedRuns {
  private count = 0;
  private limit = SMALL_BYTES;
  private readonly starts = new Int32Array(RUN_LINES + 1);
  private readonly partOf = new Int32Array(RUN_LINES);
  private readonly touched = new Int32Array(TOUCHED_LINES);
  private readonly sorter: LineSorter;
  private readonly gathered = new LineBuffer(2 * WRITE_BYTES);
  /** For each part: the number of its latest file, and that file's last line. */
  private readonly latest: ({ run: number; line: Buffer } | undefined)[] = [];

  constructor(
    private readonly buffer: LineBuffer,
    private readonly config: NonNullable<TaskConfig["runs"]>,
  ) {
    this.sorter = new LineSorter(buffer, this.starts);
  }

  /** Takes the line that the buffer ends with. */
  add(part: number): void {
    const { buffer, starts, count } = this;
    const { parts, keyFields } = this.config;
    this.partOf[count] =
      part >= 0 ? part : parts === 1 ? 0 : partOfLine(buffer.bytes, starts[count], buffer.at - 1, keyFields, parts);
    starts[++this.count] = buffer.at;
    if (buffer.at < this.limit && this.count < RUN_LINES) return;
    if (this.limit === SMALL_BYTES && this.goesOnInOrder()) {
      this.write(0, 0, this.count, true);
      this.clear();
      return;
    }
    if (this.limit > SMALL_BYTES) this.spill();
    this.limit = Math.min(Math.max(2 * this.limit, FIRST_RUN_BYTES), RUN_BYTES);
    buffer.reserve(this.limit);
  }

  spill(): void {
    const { sorter } = this;
    const bounds = this.groupByPart();
    for (let part = 0; part + 1 < bounds.length; part++) {
      const [from, to] = [bounds[part], bounds[part + 1]];
      if (from === to) continue;
      const wasSorted = sorter.isSorted(from, to);
      entered("sortedRuns");
      if (!wasSorted) sorter.sort(from, to);
      this.write(part, from, to, wasSorted && to - from === this.count);
    }
    this.clear();
  }

  private clear(): void {
    this.count = 0;
    this.buffer.at = 0;
  }

  private goesOnInOrder(): boolean {
    if (this.config.parts > 1) return false;
    this.groupByPart();
    return this.follows(0, 0) && this.sorter.isSorted(0, this.count);
  }

  /** Returns where each part's lines begin in the sorter's order, and where the last end. */
  private groupByPart(): Int32Array {
    const { partOf, count } = this;
    const { order } = this.sorter;
    const bounds = new Int32Array(this.config.parts + 2);
    for (let i = 0; i < count; i++) bounds[partOf[i] + 2]++;
    for (let part = 2; part < bounds.length; part++) bounds[part] += bounds[part - 1];
    for (let i = 0; i < count; i++) order[bounds[partOf[i] + 1]++] = i;
    return bounds.subarray(0, -1);
  }

  /** Reads that do not depend on each other overlap, so this brings many lines into the cache in the time of a few. */
  private touch(from: number, to: number): void {
    const { starts, touched } = this;
    const { order } = this.sorter;
    const { bytes } = this.buffer;
    for (let i = from; i < to; i++) touched[i - from] = starts[order[i]];
    for (let i = from; i < to; i++) touched[i - from] = bytes[touched[i - from]] + bytes[starts[order[i] + 1] - 1];
  }

  private lineAt(place: number): Buffer {
    const line = this.sorter.order[place];
    return this.buffer.bytes.subarray(this.starts[line], this.starts[line + 1] - 1);
  }

  private follows(part: number, place: number): boolean {
    return (this.latest[part]?.line.compare(this.lineAt(place)) ?? 0) <= 0;
  }

  /** The file is opened for each spill, so that any number of parts works under a low `ulimit -n`. */
  private write(part: number, from: number, to: number, isWholeBuffer: boolean): void {
    const { buffer, gathered, starts } = this;
    const { order } = this.sorter;
    const run = (this.latest[part]?.run ?? 0) + (this.follows(part, from) ? 0 : 1);
    this.latest[part] = { run, line: Buffer.from(this.lineAt(to - 1)) };
    const fd = openSync(`${this.config.prefix}${part}.${run}`, "a");
    try {
      if (isWholeBuffer) writeAll(fd, buffer.bytes.subarray(0, buffer.at));
      for (let i = from; i < to && !isWholeBuffer; ) {
        for (gathered.at = 0; i < to && gathered.at < WRITE_BYTES; i++) {
          if ((i - from) % TOUCHED_LINES === 0) this.touch(i, Math.min(i + TOUCHED_LINES, to));
          gathered.copy(buffer, starts[order[i]], starts[order[i] + 1]);
        }
        writeAll(fd, gathered.bytes.subarray(0, gathered.at));
      }
    } finally {
      closeSync(fd);
    }
  }
}
