import { closeSync, openSync, readSync } from "node:fs";
import { LineBuffer } from "../../lib/lines/codec/line-buffer.ts";
import { type LineSorter, newSorter } from "../../lib/lines/sort/line-sorter.ts";
import { entered } from "../../lib/tuning/fast-paths.ts";
import { JobError } from "../../lib/values/errors.ts";
import type { Piece } from "./ranges.ts";

/** Reads a range's pieces, and merges their lines. A range is in the cache, where sorting it is quicker than a merge. */
export class RangeReader {
  private readonly pieces = new LineBuffer(0);
  private sorter: LineSorter | undefined;

  /** The result is valid until the next call. */
  read(range: readonly Piece[]): Buffer {
    const { pieces } = this;
    pieces.at = 0;
    for (const { path, start, end } of range) {
      pieces.reserve(end - start + 1);
      const { at, bytes } = pieces;
      const fd = openSync(path, "r");
      try {
        if (readSync(fd, bytes, at, end - start, start) < end - start)
          throw new JobError(`${path} was cut short. Run the job again.`);
      } finally {
        closeSync(fd);
      }
      pieces.at += end - start;
      if (bytes[pieces.at - 1] !== 10) pieces.byte(10);
    }
    const text = pieces.bytes.subarray(0, pieces.at);
    if (range.length < 2) return text;
    entered("resultMerge");
    this.sorter ??= newSorter();
    return this.sorter(text);
  }
}
