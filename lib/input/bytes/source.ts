import { closeSync, readSync } from "node:fs";
import { readSome, writeAll } from "./blocking-io.ts";
import { openTemporaryFile } from "./temporary-file.ts";

/** Bytes, read straight into the caller's buffer. A read of 0 is the end. */
export interface ByteSource {
  read(into: Buffer, at: number, most: number): number | Promise<number>;
}

/** A byte range of a regular file. */
export function rangeSource(fd: number, start: number, end: number): ByteSource {
  let position = start;
  return {
    read(into, at, most) {
      const count = readSync(fd, into, at, Math.min(most, end - position), position);
      position += count;
      return count;
    },
  };
}

/** Whatever is left to read on a descriptor, be it a file, a pipe or a terminal. */
export function descriptorSource(fd: number): ByteSource {
  return { read: (into, at, most) => readSome(fd, into, at, most) };
}

export function bufferSource(bytes: Buffer): ByteSource {
  let position = 0;
  return {
    read(into, at, most) {
      const count = bytes.copy(into, at, position, Math.min(position + most, bytes.length));
      position += count;
      return count;
    },
  };
}

export function concatSources(first: ByteSource, second: ByteSource): ByteSource {
  let current = first;
  return {
    async read(into, at, most) {
      const count = await current.read(into, at, most);
      if (count > 0 || current === second) return count;
      current = second;
      return second.read(into, at, most);
    },
  };
}

export function iterableSource(chunks: AsyncIterable<Buffer>): ByteSource {
  const iterator = chunks[Symbol.asyncIterator]();
  let current = bufferSource(Buffer.alloc(0));
  return {
    async read(into, at, most) {
      for (;;) {
        const count = await current.read(into, at, most);
        if (count > 0) return count;
        const next = await iterator.next();
        if (next.done) return 0;
        current = bufferSource(next.value);
      }
    },
  };
}

export async function* chunksOf(source: ByteSource, size = 64 * 1024): AsyncGenerator<Buffer> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(size);
    const count = await source.read(chunk, 0, size);
    if (count === 0) return;
    yield chunk.subarray(0, count);
  }
}

/** The first `size` bytes, or fewer at the end, and a source that still starts at the beginning. */
export async function peek(source: ByteSource, size: number): Promise<{ head: Buffer; source: ByteSource }> {
  const buffer = Buffer.allocUnsafe(size);
  let filled = 0;
  while (filled < size) {
    const count = await source.read(buffer, filled, size - filled);
    if (count === 0) return { head: buffer.subarray(0, filled), source: bufferSource(buffer.subarray(0, filled)) };
    filled += count;
  }
  return { head: buffer, source: concatSources(bufferSource(buffer), source) };
}

/** Copies what is read to a temporary file, so that a pipe can be read ahead and then read again. */
export class Recording implements ByteSource {
  readonly fd = openTemporaryFile();
  size = 0;

  constructor(private readonly source: ByteSource) {}

  async read(into: Buffer, at: number, most: number): Promise<number> {
    const count = await this.source.read(into, at, most);
    writeAll(this.fd, into.subarray(at, at + count));
    this.size += count;
    return count;
  }

  replay(): ByteSource {
    return concatSources(rangeSource(this.fd, 0, this.size), this.source);
  }

  close(): void {
    closeSync(this.fd);
  }
}

/** Compressed data ends before its last member does. */
export class CutOff extends Error {}
