import { avoidsWebAssembly } from "../../protocol/environment.ts";
import { CutOff } from "./source.ts";
import { PlainZstd } from "./zstd-plain.ts";
import { ReferenceZstd, type ZstdDecoder } from "./zstd-reference.ts";

/** A decoder that has ended a frame serves the next file or page, which saves setting up its memory. */
let spare: ZstdDecoder | undefined;

function takeDecoder(): ZstdDecoder {
  const decoder =
    spare ?? (avoidsWebAssembly || typeof WebAssembly === "undefined" ? new PlainZstd() : new ReferenceZstd());
  spare = undefined;
  return decoder;
}

function giveBack(decoder: ZstdDecoder): void {
  if (!decoder.isWhole) throw new CutOff("it ends early");
  spare = decoder;
}

export async function* unpackZstd(chunks: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  const decoder = takeDecoder();
  // Hadoop passes a file as lines, and so ends it with an LF that it may not have had. The last byte waits for that.
  let last: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    yield* decoder.push(last);
    yield* decoder.push(chunk.subarray(0, -1));
    last = chunk.subarray(-1);
  }
  if (last[0] !== 10 || !decoder.isWhole) yield* decoder.push(last);
  giveBack(decoder);
}

export function* unpackZstdBlock(packed: Uint8Array): Generator<Uint8Array> {
  const decoder = takeDecoder();
  yield* decoder.push(packed);
  giveBack(decoder);
}
