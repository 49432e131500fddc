// A large result lies in several sorted files, which must be merged and then formatted. One merge of whole files would
// need a pass of its own. So the files are cut at the same lines into small ranges, each of which is merged and
// formatted while it is in the processor's cache. Written one after another, the ranges are the result.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { threshold } from "../../lib/tuning/fast-paths.ts";
import type { OrderedLines } from "./order.ts";

/** Whole lines of one file. */
export interface Piece {
  path: string;
  start: number;
  end: number;
}

class LineFile {
  at = 0;
  readonly size: number;
  readonly fd: number;

  constructor(readonly path: string) {
    this.fd = openSync(path, "r");
    this.size = fstatSync(this.fd).size;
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
    const open = paths.map((path) => new LineFile(path));
    try {
      for (let left = open; left.length > 0; left = left.filter(({ at, size }) => at < size)) yield nextRange(left);
    } finally {
      for (const { fd } of open) closeSync(fd);
    }
  }
}

/** Looks a step ahead in each file. The least line found there ends the range, so no file gives more than a step. */
function nextRange(files: readonly LineFile[]): Piece[] {
  // A range is small enough to stay in the processor's cache from the read to the format.
  const rangeBytes = threshold("resultMerge", "rangeBytes");
  const limits = files.map((file) => file.startAfter(file.at + Math.ceil(rangeBytes / Math.min(files.length, 2))));
  const ahead = files.flatMap((file, i) => (limits[i] < file.size ? [{ file, line: file.restOfLine(limits[i]) }] : []));
  const [least] = ahead.sort((a, b) => a.line.compare(b.line));
  return files.flatMap((file, i) =>
    file.take(least === undefined || least.file === file ? limits[i] : file.search(least.line, limits[i])),
  );
}
