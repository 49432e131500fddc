import { appendFileSync } from "node:fs";
import type { LineBuffer } from "../../lines/codec/line-buffer.ts";
import { partOfLine } from "../../lines/sort/partition.ts";
import type { TaskConfig } from "../../protocol/task-config.ts";

const HELD_BYTES = 1024 * 1024;

/** The plain version of SortedRuns: it adds each line to its part's file, and leaves the order to `sort`. */
export class PartFiles {
  private readonly lines = new Map<number, Buffer[]>();
  private heldBytes = 0;

  constructor(
    private readonly buffer: LineBuffer,
    private readonly config: NonNullable<TaskConfig["runs"]>,
  ) {}

  /** Takes the one line that the buffer holds. With a part of −1, its key picks the part. */
  add(given: number): void {
    const { buffer, config, lines } = this;
    const part = given >= 0 ? given : partOfLine(buffer.bytes, 0, buffer.at - 1, config.keyFields, config.parts);
    if (!lines.has(part)) lines.set(part, []);
    lines.get(part)?.push(Buffer.from(buffer.bytes.subarray(0, buffer.at)));
    this.heldBytes += buffer.at;
    buffer.at = 0;
    if (this.heldBytes >= HELD_BYTES) this.spill();
  }

  spill(): void {
    for (const [part, lines] of this.lines) appendFileSync(`${this.config.prefix}${part}.0`, Buffer.concat(lines));
    this.lines.clear();
    this.heldBytes = 0;
  }
}
