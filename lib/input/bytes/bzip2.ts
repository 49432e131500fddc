// Drives unbzip2-stream's decoder a block at a time. Its own stream unpacks all that it holds at once, which for
// repetitive data is gigabytes.

import decoders from "./decoders.packed.ts";
import { CutOff } from "./source.ts";

/** More than any block takes. The decoder cannot wait for input, so this much is read ahead of it. */
const BLOCK_BYTES = 2 * 1024 * 1024;

export async function* unpackBzip2(chunks: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  const { bzip2 } = decoders();
  const iterator = chunks[Symbol.asyncIterator]();
  let held = Buffer.alloc(0);
  let bit = 0;
  const readAhead = async () => {
    if (held.length - (bit >> 3) >= BLOCK_BYTES) return;
    const pieces: Buffer[] = [held.subarray(bit >> 3)];
    for (let size = 0; size < BLOCK_BYTES; ) {
      const { done, value } = await iterator.next();
      if (done) break;
      pieces.push(value);
      size += value.length;
    }
    if (pieces.length === 1) return;
    held = Buffer.concat(pieces);
    bit &= 7;
  };
  /** With null, moves on to the next whole byte. */
  const readBits = (count: number | null) => {
    let value = 0;
    for (let left = count ?? -bit & 7; left > 0; left--, bit++) {
      if (bit >> 3 >= held.length) throw new CutOff();
      value = (value << 1) | ((held[bit >> 3] >> (~bit & 7)) & 1);
    }
    return value;
  };

  let block = Buffer.allocUnsafe(1 << 20);
  let filled = 0;
  const put = (byte: number) => {
    if (filled === block.length) block = Buffer.concat([block], 2 * filled);
    block[filled++] = byte;
  };
  const work = new Int32Array(900_000);
  // Hadoop passes a file as lines, and so ends it with an LF that it did not have.
  for (await readAhead(); !/^\n?$/.test(held.toString("latin1", bit >> 3, (bit >> 3) + 2)); await readAhead()) {
    const size = 100_000 * bzip2.header(readBits);
    for (let checksum: number | null = 0; checksum !== null; filled = 0) {
      await readAhead();
      checksum = bzip2.decompress(readBits, put, work, size, checksum);
      yield block.subarray(0, filled);
    }
  }
}
