// The pages of one column in one row group: their headers, and their bytes unpacked.

import { closeSync, readSync } from "node:fs";
import type { ColumnMetaData, PageHeader } from "hyparquet";
import { writeAll } from "../bytes/blocking-io.ts";
import { blockDecoder, LARGE_BLOCK_BYTES, unpackLargeBlock } from "../bytes/blocks.ts";
import { openTemporaryFile } from "../bytes/temporary-file.ts";
import hyparquet from "./hyparquet.packed.ts";

/** Fills `into` with the bytes from a position on. */
export type ReadAt = (into: Uint8Array, position: number) => void;

export function fileReader(fd: number, onRead?: (bytes: number) => void): ReadAt {
  return (into, position) => {
    if (readSync(fd, into, 0, into.length, position) < into.length) throw new Error("it ends early");
    onRead?.(into.length);
  };
}

export function bytesAt(read: ReadAt, start: number, end: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Buffer.allocUnsafeSlow(end - start).buffer as ArrayBuffer);
  read(bytes, start);
  return bytes;
}

/** Bytes that lie somewhere, in memory or in a file. */
export interface Extent {
  read: ReadAt;
  start: number;
  end: number;
}

export interface Page extends Extent {
  header: PageHeader;
}

/** Some writers give a dictionary's offset as 0 when there is none. */
export function chunkStart({ dictionary_page_offset: dictionary, data_page_offset: data }: ColumnMetaData): number {
  return Number(dictionary && (dictionary < data || data === 0n) ? dictionary : data);
}

export function* pagesOf(read: ReadAt, chunk: ColumnMetaData): Generator<Page> {
  const end = chunkStart(chunk) + Number(chunk.total_compressed_size);
  for (let at = chunkStart(chunk); at < end - 1; ) {
    const [header, start] = headerAt({ read, start: at, end });
    at = start + header.compressed_page_size;
    if (header.type !== "INDEX_PAGE") yield { header, read, start, end: at };
  }
}

/** A page's header does not say how long it is, and statistics can make it long. */
function headerAt(rest: Extent, room = 1024): [header: PageHeader, end: number] {
  const { read, start, end } = rest;
  const reader = { view: new DataView(bytesAt(read, start, Math.min(start + room, end)).buffer), offset: 0 };
  try {
    const header = hyparquet().parquetHeader(reader);
    if (reader.offset < room) return [header, start + reader.offset];
  } catch (error) {
    if (start + room >= end) throw error;
  }
  return headerAt(rest, 16 * room);
}

/**
 * Unpacks one page after another. A page may have 100 MB, and a reader holds one for each column. So a large one goes to a
 * temporary file, and is read back a little at a time.
 */
export class PageUnpacker {
  private spill: number | undefined;

  constructor(
    private readonly codec: string,
    private readonly mostHeld: number,
  ) {}

  /** The result is valid until the next call. */
  unpack(stored: Extent, size: number): Extent {
    this.close();
    if (this.codec === "UNCOMPRESSED" || size === 0) return stored;
    const { read, start, end } = stored;
    if (size <= Math.min(this.mostHeld, LARGE_BLOCK_BYTES)) {
      const bytes = blockDecoder(this.codec)(bytesAt(read, start, end), size);
      return { read: (into, at) => into.set(bytes.subarray(at, at + into.length)), start: 0, end: size };
    }
    const spill = openTemporaryFile();
    this.spill = spill;
    unpackLargeBlock(
      this.codec,
      (into) => read(into, start),
      end - start,
      size,
      (bytes) => writeAll(spill, bytes),
    );
    return { read: fileReader(spill), start: 0, end: size };
  }

  close(): void {
    if (this.spill !== undefined) closeSync(this.spill);
    this.spill = undefined;
  }
}
