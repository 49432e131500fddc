import { closeSync, fstatSync, openSync } from "node:fs";
import type { ByteRange } from "../../protocol/splits.ts";
import { JobError } from "../../values/errors.ts";
import { type ByteSource, descriptorSource, peek, Recording, rangeSource } from "./source.ts";

/** Enough of a file's status to tell that it is still the same. */
export type Stamp = Record<"dev" | "ino" | "size" | "mtimeMs", number>;

export const CHANGED = "it changed while it was being read. Wait until it is written, or run the job on a copy.";

export function isSameFile(a: Stamp, b: Stamp): boolean {
  return a.dev === b.dev && a.ino === b.ino && a.size === b.size && a.mtimeMs === b.mtimeMs;
}

/** Opens a split's stored bytes for the time of `use`. `onRead` hears of each read's size. */
export async function withSplit<T>(
  split: ByteRange,
  use: (source: ByteSource, fd: number) => Promise<T>,
  onRead?: (bytes: number) => void,
): Promise<T> {
  const fd = split.path === undefined ? 0 : openSync(split.path, "r");
  const stored = split.end === undefined ? descriptorSource(fd) : rangeSource(fd, split.start, split.end);
  let total = 0;
  const counted: ByteSource = {
    async read(into, at, most) {
      const count = await stored.read(into, at, most);
      total += count;
      if (count === 0 && total !== (split.length ?? total))
        throw new JobError(
          `${total} bytes of a split of ${split.length} were fetched. If the file is being written, wait until it is.`,
        );
      onRead?.(count);
      return count;
    },
  };
  try {
    const before = fstatSync(fd);
    const result = await use(counted, fd);
    if (before.isFile() && !isSameFile(before, fstatSync(fd))) throw new JobError(CHANGED);
    return result;
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** Drops a UTF-8 byte-order mark. */
export async function withoutMark(stored: ByteSource): Promise<ByteSource> {
  const { head, source } = await peek(stored, 3);
  return skip(source, head.toString("latin1") === "\xef\xbb\xbf" ? 3 : 0);
}

export async function skip(source: ByteSource, count: number): Promise<ByteSource> {
  if (count > 0) await peek(source, count);
  return source;
}

/** Gives `use` a file that can be read anywhere: `fd` if there is one, or else a temporary copy of the source. */
export async function withSeekable<T>(
  source: ByteSource,
  fd: number | undefined,
  use: (fd: number, size: number) => T | Promise<T>,
): Promise<T> {
  if (fd !== undefined && fstatSync(fd).isFile()) return use(fd, fstatSync(fd).size);
  const recording = new Recording(source);
  try {
    const chunk = Buffer.allocUnsafe(1 << 20);
    while ((await recording.read(chunk, 0, chunk.length)) > 0);
    return await use(recording.fd, recording.size);
  } finally {
    recording.close();
  }
}
