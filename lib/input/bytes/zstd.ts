import { errorCode } from "../../values/errors.ts";
import decoders from "./decoders.packed.ts";
import { CutOff } from "./source.ts";

/** The decoder unpacks all that it is given at once, and a few bytes can stand for 128 kB. */
const PIECE_BYTES = 2048;

export async function* unpackZstd(chunks: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  const { Decompress, ZstdErrorCode } = decoders();
  const blocks: Uint8Array[] = [];
  const decoder = new Decompress((block) => blocks.push(block));
  const isWhole = () => {
    try {
      decoder.push(new Uint8Array(0), true);
      return true;
    } catch (error) {
      if (errorCode(error) !== String(ZstdErrorCode.UnexpectedEOF)) throw error;
      return false;
    }
  };

  // Hadoop passes a file as lines, and so ends it with an LF that it may not have had. The last byte waits for that.
  let last: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([last, chunk.subarray(0, -1)]);
    last = chunk.subarray(-1);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      decoder.push(bytes.subarray(at, at + PIECE_BYTES));
      yield* blocks.splice(0);
    }
  }
  if (last[0] !== 10 || !isWhole()) {
    decoder.push(last);
    if (!isWhole()) throw new CutOff();
  }
  yield* blocks;
}
