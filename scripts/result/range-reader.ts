import { closeSync, openSync, readSync } from "node:fs";
import { LineBuffer } from "../../lib/lines/codec/line-buffer.ts";
import { compareLines, hasLineEnd } from "../../lib/lines/sort/byte-order.ts";
import { entered } from "../../lib/tuning/fast-paths.ts";
import { JobError } from "../../lib/values/errors.ts";
import type { Piece } from "./ranges.ts";

/** A longer line is quicker to search and copy natively. */
const SHORT_LINE = 160;

interface Cursor {
  at: number;
  end: number;
}

/** Reads a range's pieces, and merges their lines. */
export class RangeReader {
  private readonly pieces = new LineBuffer(0);
  private readonly merged = new LineBuffer(0);

  /** The result is valid until the next call. */
  read(range: readonly Piece[]): Buffer {
    const { pieces } = this;
    pieces.at = 0;
    const cursors = range.map(({ path, start, end }): Cursor => {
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
      return { at, end: pieces.at };
    });
    const { bytes, at } = cursors.length > 1 ? this.merge(cursors) : pieces;
    return bytes.subarray(0, at);
  }

  /** The cursors are kept in the order of their lines. */
  private merge(cursors: Cursor[]): LineBuffer {
    entered("resultMerge");
    const { merged, pieces } = this;
    const { bytes, view } = pieces;
    merged.at = 0;
    merged.reserve(pieces.at);
    const out = merged.view;
    let written = 0;
    cursors.sort((a, b) => compareLines(bytes, view, a.at, b.at));
    while (cursors.length > 1) {
      const cursor = cursors[0];
      const { at } = cursor;
      let length = 0;
      for (; length < SHORT_LINE; length += 4) {
        const word = view.getInt32(at + length, true);
        out.setInt32(written + length, word, true);
        if (hasLineEnd(word)) break;
      }
      if (length < SHORT_LINE) while (bytes[at + length++] !== 10);
      else length = bytes.copy(merged.bytes, written, at, bytes.indexOf(10, at + length) + 1);
      written += length;
      cursor.at = at + length;
      if (cursor.at === cursor.end) {
        cursors.shift();
        continue;
      }
      let place = 0;
      for (; place + 1 < cursors.length && compareLines(bytes, view, cursor.at, cursors[place + 1].at) > 0; place++)
        cursors[place] = cursors[place + 1];
      cursors[place] = cursor;
    }
    merged.at = written;
    merged.copy(pieces, cursors[0].at, cursors[0].end);
    return merged;
  }
}
