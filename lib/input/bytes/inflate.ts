// gzip and zlib, member after member. Node's own streams end in silence at padding, and after zlib's first member.

import type { Gunzip, Inflate } from "node:zlib";
import { errorCode } from "../../values/errors.ts";
import decoders from "./decoders.packed.ts";
import { CutOff } from "./source.ts";

const OPTIONS = { chunkSize: 256 * 1024 };

/**
 * Whether a file's first bytes are zlib's (RFC 1950). Many texts begin with a sound header, as `x^2` does. So they must
 * also inflate, to their checksum or at least to no text.
 */
export function beginsAsZlib(head: Buffer): boolean {
  const [method, flags] = head;
  if ((method & 0x8f) !== 8 || (flags & 32) !== 0 || (256 * method + flags) % 31 !== 0) return false;
  // This is Hadoop's own header, and no text. If the rest is damaged, the user is told that.
  if (method === 0x78 && flags === 0x9c) return true;
  try {
    decoders().inflateSync(head);
    return true;
  } catch (error) {
    return errorCode(error) === "Z_BUF_ERROR" && /[\0\x04-\x08\x0e-\x1a]/.test(head.toString("latin1"));
  }
}

/** Zeros after a member are padding, as tapes and disks have it. Any other bytes must be a member. */
export async function* inflateMembers(
  chunks: AsyncIterable<Buffer>,
  kind: "Gunzip" | "Inflate",
): AsyncGenerator<Buffer> {
  const zlib = await import("node:zlib");
  const iterator = chunks[Symbol.asyncIterator]();
  const next = async (): Promise<Buffer | undefined> => (await iterator.next()).value;
  for (let rest = await next(); rest !== undefined; ) {
    const start = rest.findIndex((byte) => byte !== 0);
    if (start < 0) {
      rest = await next();
      continue;
    }
    const engine = zlib[`create${kind}`](OPTIONS);
    const feeding = feed(engine, rest.subarray(start), next);
    feeding.catch((error) => engine.destroy(error));
    try {
      yield* engine;
    } catch (error) {
      throw errorCode(error) === "Z_BUF_ERROR" ? new CutOff() : error;
    }
    rest = await feeding;
    // Hadoop passes a file as lines, and so ends it with an LF that it did not have.
    if (rest?.length === 1 && rest[0] === 10)
      rest = await next().then((more) => more && Buffer.concat([Buffer.of(10), more]));
  }
}

/** Writes until the engine takes no more, and returns what it left. Undefined at the end of the input. */
async function feed(engine: Gunzip | Inflate, first: Buffer, next: () => Promise<Buffer | undefined>) {
  let fed = 0;
  for (let chunk: Buffer | undefined = first; chunk !== undefined; chunk = await next()) {
    await new Promise((resolve) => engine.write(chunk, resolve));
    fed += chunk.length;
    if (engine.bytesWritten < fed) return chunk.subarray(chunk.length - (fed - engine.bytesWritten));
  }
  engine.end();
  return undefined;
}
