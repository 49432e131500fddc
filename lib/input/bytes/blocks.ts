// Codecs that unpack one block whose size is known, as a page of Parquet is. They go by Parquet's names.

import { avoidsWebAssembly } from "../../protocol/environment.ts";
import { JobError } from "../../values/errors.ts";
import decoders from "./decoders.packed.ts";
import { unpackZstdBlock } from "./zstd.ts";

type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

/** WebAssembly works on copies, and never gives memory back. So a block above this is left to `unpackLargeBlock`. */
export const LARGE_BLOCK_BYTES = 16 * 1024 * 1024;

let wasmSnappy: Unpack | undefined;

/** The results of zlib are copied, since typed views of a slice of Node's pool would be misaligned. */
const DECODERS: Record<string, Unpack> = {
  UNCOMPRESSED: (packed) => packed,
  SNAPPY(packed, size) {
    if (avoidsWebAssembly || size > LARGE_BLOCK_BYTES) return plainSnappy(packed, new Uint8Array(size));
    wasmSnappy ??= decoders().snappyUncompressor();
    return wasmSnappy(packed, size);
  },
  GZIP: (packed) => new Uint8Array(decoders().gunzipSync(packed)),
  BROTLI: (packed) => new Uint8Array(decoders().brotliDecompressSync(packed)),
  LZ4: (packed, size) => decoders().decompressLz4(packed, size),
  LZ4_RAW: (packed, size) => decoders().decompressLz4Raw(packed, size),
  ZSTD(packed, size) {
    const bytes = new Uint8Array(size);
    let filled = 0;
    for (const piece of unpackZstdBlock(packed)) {
      bytes.set(piece, filled);
      filled += piece.length;
    }
    return bytes.subarray(0, filled);
  },
};

function plainSnappy(packed: Uint8Array, into: Uint8Array): Uint8Array {
  decoders().snappyUncompress(packed, into);
  return into;
}

export function blockDecoder(codec: string): Unpack {
  if (!Object.hasOwn(DECODERS, codec))
    throw new JobError(`it is compressed with ${codec}. Write the file with Snappy, zstd or gzip.`);
  return (packed, size) => {
    const bytes = DECODERS[codec](packed, size);
    if (bytes.length !== size) throw new Error(`a block has ${bytes.length} bytes where ${size} are expected`);
    return bytes;
  };
}

/** Serves one large block after another. Fresh memory for each would pile up until the next garbage collection. */
let room = new Uint8Array(0);

/** `read` fills in the packed bytes, and `write` is given the others, in one piece or in many. */
export function unpackLargeBlock(
  codec: string,
  read: (into: Uint8Array) => void,
  packedSize: number,
  size: number,
  write: (bytes: Uint8Array) => void,
): void {
  const needed = packedSize + (codec === "SNAPPY" ? size : 0);
  // Pages that are never touched cost nothing, and the next block may be a little larger.
  if (room.length < needed) room = new Uint8Array(2 * needed);
  const packed = room.subarray(0, packedSize);
  read(packed);
  if (codec === "SNAPPY") write(plainSnappy(packed, room.subarray(packedSize, needed)));
  else if (codec === "ZSTD") for (const piece of unpackZstdBlock(packed)) write(piece);
  else write(blockDecoder(codec)(packed, size));
}
