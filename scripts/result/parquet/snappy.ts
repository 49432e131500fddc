import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { snappyCompressor } from "hysnappy";

/** A page is packed only if this much of its start shrinks by a tenth. Indexes and measurements seldom do. */
const TRIAL_BYTES = 4096;

/** Gives a function that makes Snappy of a page, in one piece or two. */
export function pagePacker(): (page: Uint8Array) => Uint8Array[] {
  const compress = typeof WebAssembly === "undefined" ? snappyCompress : snappyCompressor();
  return (page) => {
    const isWorthIt =
      page.length <= 4 * TRIAL_BYTES || compress(page.subarray(0, TRIAL_BYTES)).length < 0.9 * TRIAL_BYTES;
    return isWorthIt ? [compress(page)] : [literalHeader(page.length), page];
  };
}

/** Snappy's size, seven bits to a byte, and then the tag of a literal whose length less one follows in four bytes. */
function literalHeader(length: number): Uint8Array {
  const size: number[] = [];
  for (let rest = length; rest > 0; rest >>>= 7) size.push((rest & 127) | (rest > 127 ? 128 : 0));
  const header = Buffer.from([...size, 63 << 2, 0, 0, 0, 0]);
  header.writeUInt32LE(length - 1, size.length + 1);
  return header;
}
