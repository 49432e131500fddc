// Hadoop's own framing of Snappy and LZ4, in which Spark and Hive write text. It has no magic number. A block is its size
// unpacked and then its chunks, each after its packed size. Sizes are four bytes, with the most significant first.

import { blockDecoder } from "./blocks.ts";
import { CutOff } from "./source.ts";

export type BlockCodec = "SNAPPY" | "LZ4_RAW";

/** Hadoop's buffer has 256 kB unless it is set. */
const MOST_CHUNK_BYTES = 64 * 1024 * 1024;

/** How much of a file holds its first chunk, if it has this framing. */
export function firstChunkEnd(head: Buffer): number {
  if (head.length < 8) return 0;
  const [size, packed] = [head.readUInt32BE(0), head.readUInt32BE(4)];
  return packed > 0 && size <= MOST_CHUNK_BYTES && packed <= size + size / 6 + 32 ? 8 + packed : 0;
}

/** It does if its first chunk unpacks. A file with no rows is one block of no bytes. */
export function beginsWithBlock(head: Buffer, codec: BlockCodec): boolean {
  if (head.length === 4) return head.readUInt32BE() === 0;
  try {
    const end = firstChunkEnd(head);
    return end > 0 && end <= head.length && unpackChunk(head.subarray(8, end), codec, head.readUInt32BE()).length > 0;
  } catch {
    return false;
  }
}

export async function* unpackBlocks(chunks: AsyncIterable<Buffer>, codec: BlockCodec): AsyncGenerator<Uint8Array> {
  let held: Buffer = Buffer.alloc(0);
  /** What the current block has yet to give. */
  let left = 0;
  for await (const more of chunks) {
    held = Buffer.concat([held, more]);
    while (held.length >= 4) {
      const size = held.readUInt32BE();
      if (left > 0 && size > MOST_CHUNK_BYTES) throw new Error("a chunk is too long");
      if (left > 0 && held.length < 4 + size) break;
      const bytes = left > 0 ? unpackChunk(held.subarray(4, 4 + size), codec, left) : undefined;
      held = held.subarray(bytes ? 4 + size : 4);
      left = bytes ? left - bytes.length : size;
      if (bytes) yield bytes;
    }
  }
  if (left > 0 || held.length > 0) throw new CutOff();
}

function unpackChunk(chunk: Buffer, codec: BlockCodec, most: number): Uint8Array {
  const size = codec === "SNAPPY" ? snappySize(chunk) : lz4Size(chunk);
  if (!(size <= Math.min(most, MOST_CHUNK_BYTES))) throw new Error("a chunk is longer than its block");
  return blockDecoder(codec)(chunk, size);
}

/** It stands first, seven bits to a byte. */
function snappySize(chunk: Buffer): number {
  const last = chunk.findIndex((byte) => byte < 128);
  return chunk.subarray(0, last + 1).reduceRight((size, byte) => 128 * size + (byte & 127), 0);
}

/** It is the sum of the literals and the matches. NaN if they are not sound. */
function lz4Size(chunk: Buffer): number {
  let [at, size] = [0, 0];
  const lengthFrom = (nibble: number) => {
    let length = nibble;
    for (let byte = nibble + 240; byte === 255; length += byte) byte = chunk[at++];
    return length;
  };
  while (at < chunk.length) {
    const token = chunk[at++];
    const literals = lengthFrom(token >> 4);
    at += literals;
    size += literals;
    if (at === chunk.length) return size;
    const distance = chunk[at++] + 256 * chunk[at++];
    size += distance > 0 && distance <= size ? 4 + lengthFrom(token & 15) : Number.NaN;
  }
  return Number.NaN;
}
