import { fstatSync } from "node:fs";
import { Recording, type Source } from "./bytes/source.ts";
import { type ByteRange, skip, withoutMark, withSplit } from "./bytes/split.ts";
import { unpack } from "./bytes/unpack.ts";
import { savedColumnsOf } from "./form/saved-output.ts";
import { sniff } from "./form/sniff.ts";
import { readParquet } from "./parquet/reader.ts";
import { readRecords } from "./reader.ts";
import type { Form, FormFlags } from "./rows/form.ts";
import { plainForm } from "./rows/form.ts";
import type { RowSink, Tally } from "./rows/sink.ts";
import type { TableSpec } from "./rows/table.ts";

/** What one reader reads: a whole file, or a range of whole lines. */
export interface Split extends ByteRange {
  /** What reports call the file. */
  name: string;
  /** Without it, the reader works the form out itself. */
  form?: Form;
  /** The columns, if this is a part file whose _SUCCESS the reader cannot see. */
  saved?: string[];
  /** The whole file was probed, so whatever goes wrong in this range is the file's own fault. */
  exact?: boolean;
}

/** Reads a split's rows, or with no table its lines. */
export function readSplit(
  split: Split,
  table: TableSpec | undefined,
  flags: FormFlags,
  sink: RowSink,
  onRead?: (bytes: number) => void,
): Promise<Tally> {
  const read = async (stored: Source, fd: number) => {
    const { form, start } = split;
    if (form?.syntax === "parquet") {
      const { size } = fstatSync(fd);
      return readParquet({ fd, size, start, end: split.end ?? size }, table, flags, sink);
    }
    if (form !== undefined) {
      const source = start === 0 ? await skip(await withoutMark(stored), form.dataStart) : stored;
      const linesAbove = start === 0 ? form.linesAbove : 0;
      return readRecords({ source, form, linesAbove, partial: !split.exact, flags }, table, sink);
    }

    const { source, head, parquet } = await unpack(stored, flags.encoding);
    if (parquet) return readSpooledParquet(source, table, flags, sink);
    const saved = split.saved ?? (split.path === undefined ? undefined : savedColumnsOf(split.path));
    const found = table ? sniff(head, table, flags, saved).form : plainForm("text", [], flags);
    const reading = { source: await skip(source, found.dataStart), form: found, linesAbove: found.linesAbove };
    return readRecords({ ...reading, partial: false, flags }, table, sink);
  };
  return withSplit(split, read, onRead);
}

/** Parquet is read from its end, so a stream of it is first kept in a temporary file. */
async function readSpooledParquet(source: Source, table: TableSpec | undefined, flags: FormFlags, sink: RowSink) {
  const recording = new Recording(source);
  try {
    const chunk = Buffer.allocUnsafe(1 << 20);
    while ((await recording.read(chunk, 0, chunk.length)) > 0);
    const { fd, size } = recording;
    return await readParquet({ fd, size, start: 0, end: size }, table, flags, sink);
  } finally {
    recording.close();
  }
}
