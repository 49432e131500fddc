// From a file's stored bytes to plain UTF-8: unpacks, recodes, and names the kinds of file that hold no text.

import { JobError } from "../../values/errors.ts";
import { decompressed } from "./codecs.ts";
import { wideEncodingOf } from "./encoding.ts";
import { type Head, headOf } from "./head.ts";
import { toUtf8 } from "./recode.ts";
import { type ByteSource, peek } from "./source.ts";
import { skip } from "./split.ts";

const WRONG_KINDS: [RegExp, string][] = [
  [/^PK\x03\x04.*(xl\/|\[Content_Types\])/s, "an Excel workbook or another Office file. Save the sheet as CSV"],
  [/^PK\x03\x04.*opendocument/s, "an OpenDocument workbook. Save the sheet as CSV"],
  [/^PK[\x03\x05][\x04\x06]/, "a ZIP archive. Unpack it first"],
  [/^\xd0\xcf\x11\xe0/, "an Excel 97 workbook or another old Office file. Save the sheet as CSV"],
  [/^%PDF-/, "a PDF document. Export the data as CSV"],
  [/^\xfd7zXZ/, "compressed with xz. Unpack it, or use gzip"],
  [/^\x04\x22\x4d\x18/, "compressed with LZ4 in that command's own frames, not Hadoop's. Unpack it, or use gzip"],
  [
    /^(\xff\x06\0\0sNaPpY|\x82SNAPPY\0)/,
    "compressed with Snappy in another framing than Hadoop's. Unpack it, or use gzip",
  ],
  [/^\x89LZO\0/, "compressed with LZO. Unpack it, or use gzip"],
  [/^\x1f\x9d/, "compressed with `compress`. Unpack it, or use gzip"],
  [/^ORC.{0,32}[\0\x04-\x08\x0e-\x1a]/s, "an ORC file. Export it as Parquet or CSV"],
  [/^Obj\x01.*avro\.(schema|codec)/s, "an Avro file. Export it as Parquet or CSV"],
  [/^SEQ[\x04-\x06]/, "a Hadoop SequenceFile. Export it as Parquet or CSV, or print it with `hadoop fs -text`"],
  [/^ARROW1\0/, "an Arrow or Feather file. Export it as Parquet or CSV"],
  [/^PARE[\0-\x08\x0e-\x1f]/, "encrypted Parquet. Write it without encryption"],
  [/^(7z\xbc\xaf|Rar!\x1a)/, "a 7z or RAR archive. Unpack it first"],
  [/^.{257}ustar[\0 ]/s, "a tar archive. Unpack it first"],
  [/^SQLite format 3\0/, "an SQLite database. Export the table as CSV"],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, "a picture. Name a data file"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "UTF-32 text. Save it as UTF-8"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer. Run `git lfs pull` to get the data"],
];

export interface Unpacked extends Head {
  /**
   * Nothing was unpacked or recoded, so byte ranges of the file can be read alone. `skipped` bytes at the start were
   * dropped.
   */
  verbatim: boolean;
  skipped: number;
  parquet: boolean;
  codec?: string;
  encoding: string;
}

export async function unpack(stored: ByteSource, declared: string | undefined): Promise<Unpacked> {
  const { source: plain, codec } = await decompressed(stored);
  let { head: start, source } = await peek(plain, 4096);
  const signature = start.toString("latin1");
  const packing = { codec: codec?.name, verbatim: codec === undefined, skipped: 0, parquet: false, encoding: "utf-8" };
  if (/^PAR1[\0-\x08\x0e-\x1f]/.test(signature))
    return { ...packing, source, head: start, whole: false, parquet: true };
  const wrong = WRONG_KINDS.find(([pattern]) => pattern.test(signature));
  if (wrong) throw new JobError(`it is ${wrong[1]}.`);

  // A byte-order mark outranks --encoding, which may have been meant for another of the job's files.
  const marked = signature.startsWith("\xef\xbb\xbf");
  const encoding = wideEncodingOf(start) ?? (marked ? "utf-8" : (declared ?? "utf-8"));
  if (encoding !== "utf-8") source = toUtf8(source, encoding);
  const found = await headOf(await skip(source, marked ? 3 : 0));
  if (looksBinary(found.head)) throw new JobError("it holds binary data, not text. Export it as CSV or JSON Lines.");
  return {
    ...packing,
    ...found,
    encoding,
    verbatim: packing.verbatim && encoding === "utf-8",
    skipped: marked ? 3 : 0,
  };
}

/** Hive's separators, \x01 to \x03, are text. */
function looksBinary(head: Buffer): boolean {
  const start = head.toString("latin1", 0, 1024);
  return start.length >= 64 && (start.match(/[\0\x04-\x08\x0e-\x1a\x1c-\x1e]/g)?.length ?? 0) > start.length / 16 + 4;
}
