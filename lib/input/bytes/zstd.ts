import { avoidsWebAssembly } from "../../protocol/environment.ts";
import { isOn, threshold } from "../../tuning/fast-paths.ts";
import { CutOff } from "./source.ts";
import { PlainZstd } from "./zstd-plain.ts";
import { referenceZstd, type ZstdDecoder, zstdError, zstdModule } from "./zstd-reference.ts";
import { unpackOnThread } from "./zstd-thread.ts";

const HAS_REFERENCE = !avoidsWebAssembly && typeof WebAssembly !== "undefined";

/** A thread would take much of the address space that YARN allows, and a container has no core to spare. */
const USES_THREAD = isOn("zstdThread") && HAS_REFERENCE && !process.env.CONTAINER_ID;
const THREAD_AFTER_BYTES = threshold("zstdThread", "afterBytes");

/** A decoder that has ended a frame serves the next file or page, which saves setting up its memory. */
let spare: ZstdDecoder | undefined;

function takeDecoder(): ZstdDecoder {
  const decoder = spare ?? (HAS_REFERENCE ? referenceZstd(zstdModule(), zstdError) : new PlainZstd());
  spare = undefined;
  return decoder;
}

function giveBack(decoder: ZstdDecoder): void {
  if (!decoder.isWhole) throw new CutOff("it ends early");
  // The plain one may hold an LF.
  spare = HAS_REFERENCE ? decoder : undefined;
}

/** Most readers want only a file's head. So a thread takes over only when the file turns out long, and begins it again. */
export async function* unpackZstd(chunks: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  const decoder = takeDecoder();
  const iterator = chunks[Symbol.asyncIterator]();
  const next = async (): Promise<Buffer | undefined> => (await iterator.next()).value;
  const seen: Buffer[] = [];
  let given = 0;
  for (let chunk = await next(); chunk !== undefined; chunk = await next()) {
    if (USES_THREAD) seen.push(chunk);
    if (USES_THREAD && given >= THREAD_AFTER_BYTES)
      return yield* unpackOnThread(async () => seen.shift() ?? next(), given);
    for (const bytes of decoder.push(chunk)) {
      given += bytes.length;
      yield bytes;
    }
  }
  giveBack(decoder);
}

export function* unpackZstdBlock(packed: Uint8Array): Generator<Uint8Array> {
  const decoder = takeDecoder();
  yield* decoder.push(packed);
  giveBack(decoder);
}
