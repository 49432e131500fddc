import { closeSync, openSync } from "node:fs";
import { descriptorSource, peek, rangeSource, type Source } from "./source.ts";

export interface ByteRange {
  /** Without a path the bytes come on stdin, as they do in a pipe and on Hadoop. */
  path?: string;
  start: number;
  end?: number;
}

/** Opens a split's stored bytes for the time of `use`. `onRead` hears of each read's size. */
export async function withSplit<T>(
  split: ByteRange,
  use: (source: Source, fd: number) => Promise<T>,
  onRead?: (bytes: number) => void,
): Promise<T> {
  const fd = split.path === undefined ? 0 : openSync(split.path, "r");
  const stored = split.end === undefined ? descriptorSource(fd) : rangeSource(fd, split.start, split.end);
  const counted: Source = {
    async read(into, at, most) {
      const count = await stored.read(into, at, most);
      onRead?.(count);
      return count;
    },
  };
  try {
    return await use(counted, fd);
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** Drops a UTF-8 byte-order mark. */
export async function withoutMark(stored: Source): Promise<Source> {
  const { head, source } = await peek(stored, 3);
  return skip(source, head.toString("latin1") === "\xef\xbb\xbf" ? 3 : 0);
}

export async function skip(source: Source, count: number): Promise<Source> {
  if (count > 0) await peek(source, count);
  return source;
}
