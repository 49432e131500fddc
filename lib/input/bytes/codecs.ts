// The compressed formats. Each is known by its first bytes, and its decoder is loaded only when such a file is met.

import { explainSystemError, isExplained, JobError } from "../../values/errors.ts";
import { unpackBzip2 } from "./bzip2.ts";
import { type BlockCodec, beginsWithBlock, firstChunkEnd, unpackBlocks } from "./hadoop-blocks.ts";
import { beginsAsZlib, inflateMembers } from "./inflate.ts";
import { type ByteSource, CutOff, chunksOf, iterableSource, peek } from "./source.ts";
import { unpackZstd } from "./zstd.ts";

export interface Codec {
  name: string;
  /** How Hadoop knows it. */
  extension: string;
  /** Takes a file's first bytes. */
  begins(head: Buffer): boolean;
  /** Unpacks every member. Throws a CutOff where the data ends early, and any other error where it is damaged. */
  unpack(chunks: AsyncIterable<Buffer>): AsyncIterable<Uint8Array>;
}

const signed = (signature: RegExp) => (head: Buffer) => signature.test(head.toString("latin1", 0, 10));

const inBlocks = (name: string, extension: string, codec: BlockCodec): Codec => ({
  name,
  extension,
  begins: (head) => beginsWithBlock(head, codec),
  unpack: (chunks) => unpackBlocks(chunks, codec),
});

const CODECS: Codec[] = [
  { name: "gzip", extension: ".gz", begins: signed(/^\x1f\x8b/), unpack: (chunks) => inflateMembers(chunks, "Gunzip") },
  {
    name: "deflate",
    extension: ".deflate",
    begins: beginsAsZlib,
    unpack: (chunks) => inflateMembers(chunks, "Inflate"),
  },
  { name: "bzip2", extension: ".bz2", begins: signed(/^BZh[1-9](1AY&SY|\x17rE8P\x90)/), unpack: unpackBzip2 },
  {
    name: "zstd",
    extension: ".zst",
    begins: signed(/^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/),
    unpack: unpackZstd,
  },
  inBlocks("Snappy", ".snappy", "SNAPPY"),
  inBlocks("LZ4", ".lz4", "LZ4_RAW"),
];

/** The source unpacked, if it is compressed. */
export async function decompressed(stored: ByteSource): Promise<{ source: ByteSource; codec?: Codec }> {
  const first = await peek(stored, 4096);
  const { head, source } =
    firstChunkEnd(first.head) > first.head.length ? await peek(first.source, firstChunkEnd(first.head)) : first;
  const codec = CODECS.find(({ begins }) => begins(head));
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
    const fault = error instanceof CutOff ? "truncated" : "damaged, or has other bytes after its end";
    throw new JobError(`the ${name} data is ${fault}. Copy or download the file again.`);
  }
}
