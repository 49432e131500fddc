// A large result lies in several sorted files, which must be merged and then formatted. One merge of whole files would
// need a pass of its own. So the files are cut at the same lines into small ranges, each of which is merged and
// formatted while it is in the processor's cache. Written one after another, the ranges are the result.

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { threshold } from "../../lib/tuning/fast-paths.ts";
import type { OrderedLines } from "./order.ts";

/** Whole lines of one file. */
export interface Piece {
  path: string;
  start: number;
  end: number;
}

/** A smaller share of a range would cost more to find than to merge. With more files than this, the range is larger. */
const MOST_SHARES = 16;

class LineFile {
  at = 0;
  readonly size: number;
  /** Open only within `looking`, so that any number of files works under a low `ulimit -n`. */
  private fd = -1;

  constructor(readonly path: string) {
    this.size = statSync(path).size;
  }

  looking<T>(look: () => T): T {
    this.fd = openSync(this.path, "r");
    try {
      return look();
    } finally {
      closeSync(this.fd);
    }
  }

  /** The bytes from an offset up to the next LF. */
  restOfLine(offset: number): Buffer {
    for (let room = 512; ; room *= 8) {
      const bytes = Buffer.allocUnsafe(room);
      const read = bytes.subarray(0, readSync(this.fd, bytes, 0, room, offset));
      const feed = read.indexOf(10);
      if (feed >= 0 || read.length < room) return feed < 0 ? read : read.subarray(0, feed);
    }
  }

  /** The start of the first line that begins after an offset. */
  startAfter(offset: number): number {
    return offset >= this.size ? this.size : Math.min(offset + this.restOfLine(offset).length + 1, this.size);
  }

  /** The start of the first line, from `at` up to `limit`, that is not before `line`. */
  search(line: Buffer, limit: number): number {
    let [low, high] = [this.at, limit];
    while (low < high) {
      // Mostly a file has nothing before the line, or all of its step. The first look, at `low`, finds the former.
      const later = low === this.at ? high : this.startAfter(low + Math.floor((high - low) / 2));
      const middle = later < high ? later : low;
      const found = this.restOfLine(middle);
      if (found.compare(line) < 0) low = middle + found.length + 1;
      else high = middle;
    }
    return Math.min(low, this.size);
  }

  take(end: number): Piece[] {
    const piece = { path: this.path, start: this.at, end };
    this.at = end;
    return piece.start < end ? [piece] : [];
  }
}

export function* rangesOf({ files, merges }: OrderedLines): Generator<Piece[]> {
  for (const paths of merges ? [files] : files.map((path) => [path])) {
    let left = paths.map((path) => new LineFile(path));
    for (; left.length > 0; left = left.filter(({ at, size }) => at < size)) yield nextRange(left);
  }
}

/** Looks a step ahead in each file. The least line found there ends the range, so no file gives more than a step. */
function nextRange(files: readonly LineFile[]): Piece[] {
  // A range is small enough to stay in the processor's cache from the read to the format.
  const step = Math.ceil(threshold("resultMerge", "rangeBytes") / Math.min(files.length, MOST_SHARES));
  const limits = files.map((file) =>
    file.looking(() => {
      const at = file.startAfter(file.at + step);
      return { file, at, line: at < file.size ? file.restOfLine(at) : undefined };
    }),
  );
  const [least] = limits.flatMap(({ line }) => (line ? [line] : [])).sort(Buffer.compare);
  return limits.flatMap(({ file, at, line }) =>
    file.take(least === undefined || line === least ? at : file.looking(() => file.search(least, at))),
  );
}
