// From a file's stored bytes to plain UTF-8: unzips, recodes, and names the kinds of file that hold no text.

import { errorCode, JobError } from "../../values/errors.ts";
import { toUtf8, wideEncodingOf } from "./encoding.ts";
import { chunksOf, iterableSource, peek, type Source } from "./source.ts";

/** How much of a file's beginning decides its form. */
export const HEAD_BYTES = 128 * 1024;

const WRONG_KINDS: [RegExp, string][] = [
  [/^PK\x03\x04.*(xl\/|\[Content_Types\])/s, "an Excel workbook or another Office file. Save the sheet as CSV"],
  [/^PK\x03\x04.*opendocument/s, "an OpenDocument workbook. Save the sheet as CSV"],
  [/^PK[\x03\x05][\x04\x06]/, "a ZIP archive. Unpack it first"],
  [/^\xd0\xcf\x11\xe0/, "an Excel 97 workbook or another old Office file. Save the sheet as CSV"],
  [/^%PDF-/, "a PDF document. Export the data as CSV"],
  [/^BZh\d1AY&SY/, "compressed with bzip2. Unpack it, or use gzip"],
  [/^\xfd7zXZ/, "compressed with xz. Unpack it, or use gzip"],
  [/^\x28\xb5\x2f\xfd/, "compressed with zstd. Unpack it, or use gzip"],
  [/^(7z\xbc\xaf|Rar!\x1a)/, "a 7z or RAR archive. Unpack it first"],
  [/^.{257}ustar[\0 ]/s, "a tar archive. Unpack it first"],
  [/^SQLite format 3\0/, "an SQLite database. Export the table as CSV"],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, "a picture. Name a data file"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "UTF-32 text. Save it as UTF-8"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer. Run `git lfs pull` to get the data"],
];

export interface Unpacked {
  source: Source;
  /** The first bytes of `source`. */
  head: Buffer;
  /** The bytes are the stored ones, but for `skipped` at the start, so byte ranges of the file can be read alone. */
  verbatim: boolean;
  skipped: number;
  parquet: boolean;
}

export async function unpack(stored: Source, encoding: string | undefined): Promise<Unpacked> {
  let { head, source } = await peek(stored, HEAD_BYTES);
  let verbatim = true;
  if (head[0] === 0x1f && head[1] === 0x8b) {
    ({ head, source } = await peek(iterableSource(gunzip(source)), HEAD_BYTES));
    verbatim = false;
  }
  const signature = head.toString("latin1", 0, 4096);
  if (/^PAR1[\0-\x1f]/.test(signature)) return { source, head, verbatim, skipped: 0, parquet: true };
  const wrong = WRONG_KINDS.find(([pattern]) => pattern.test(signature));
  if (wrong) throw new JobError(`it is ${wrong[1]}.`);

  // A byte-order mark outranks --encoding, which may have been meant for another of the job's files.
  const marked = signature.startsWith("\xef\xbb\xbf");
  const actual = wideEncodingOf(head) ?? (marked ? "utf-8" : (encoding ?? "utf-8"));
  if (actual !== "utf-8") {
    ({ head, source } = await peek(toUtf8(source, actual), HEAD_BYTES));
    verbatim = false;
  }
  if (looksBinary(head)) throw new JobError("it holds binary data, not text. Export it as CSV or JSON Lines.");
  const skipped = marked ? await source.read(Buffer.alloc(3), 0, 3) : 0;
  return { source, head: head.subarray(skipped), verbatim, skipped, parquet: false };
}

function looksBinary(head: Buffer): boolean {
  const start = head.toString("latin1", 0, 1024);
  return start.length >= 64 && (start.match(/[\0-\x08\x0e-\x1a\x1c-\x1e]/g)?.length ?? 0) > start.length / 14 + 4;
}

export async function* gunzip(source: Source): AsyncGenerator<Buffer> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  try {
    // The pipeline's error also ends the iteration, so its callback has nothing to do.
    yield* pipeline(chunksOf(source), createGunzip({ chunkSize: 256 * 1024 }), () => {});
  } catch (error) {
    if (!errorCode(error)?.startsWith("Z_")) throw error;
    const fault = errorCode(error) === "Z_BUF_ERROR" ? "truncated" : "damaged";
    throw new JobError(`the gzip data is ${fault}. Copy or download the file again.`);
  }
}
