// The compressed formats. Each is known by its first bytes, and its decoder is loaded only when such a file is met.

import { errorCode, explainSystemError, isExplained, JobError } from "../../values/errors.ts";
import { unpackBzip2 } from "./bzip2.ts";
import { type ByteSource, CutOff, chunksOf, iterableSource, peek } from "./source.ts";
import { unpackZstd } from "./zstd.ts";

export interface Codec {
  name: string;
  /** How Hadoop knows it. */
  extension: string;
  /** Matches the first bytes, read as Latin-1. */
  signature: RegExp;
  /** Unpacks every member. Throws a CutOff where the data ends early, and any other error where it is damaged. */
  unpack(chunks: AsyncIterable<Buffer>): AsyncIterable<Uint8Array>;
}

async function* inflate(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const [{ createUnzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  try {
    // The pipeline's error also ends the iteration, so its callback has nothing to do.
    yield* pipeline(chunks, createUnzip({ chunkSize: 256 * 1024 }), () => {});
  } catch (error) {
    throw errorCode(error) === "Z_BUF_ERROR" ? new CutOff() : error;
  }
}

const CODECS: Codec[] = [
  { name: "gzip", extension: ".gz", signature: /^\x1f\x8b/, unpack: inflate },
  // Hadoop's default codec. The headers of zlib's other levels could be the start of a text.
  { name: "deflate", extension: ".deflate", signature: /^x\x9c/, unpack: inflate },
  {
    name: "bzip2",
    extension: ".bz2",
    signature: /^BZh[1-9](1AY&SY|\x17rE8P\x90)/,
    unpack: unpackBzip2,
  },
  {
    name: "zstd",
    extension: ".zst",
    signature: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/,
    unpack: unpackZstd,
  },
];

/** The source unpacked, if it is compressed. */
export async function decompressed(stored: ByteSource): Promise<{ source: ByteSource; codec?: Codec }> {
  const { head, source } = await peek(stored, 10);
  const codec = CODECS.find(({ signature }) => signature.test(head.toString("latin1")));
  return { source: codec ? unpackedBy(codec, source) : source, codec };
}

export function codecByName(name: string): Codec | undefined {
  return CODECS.find(({ extension }) => name.endsWith(extension));
}

export function unpackedBy(codec: Codec, source: ByteSource): ByteSource {
  return iterableSource(explained(codec, source));
}

async function* explained({ name, unpack }: Codec, source: ByteSource): AsyncGenerator<Buffer> {
  try {
    for await (const bytes of unpack(chunksOf(source))) yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  } catch (error) {
    if (isExplained(error) || explainSystemError(error) !== undefined) throw error;
    const fault = error instanceof CutOff ? "truncated" : "damaged";
    throw new JobError(`the ${name} data is ${fault}. Copy or download the file again.`);
  }
}
