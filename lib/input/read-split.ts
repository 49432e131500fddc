import { fstatSync } from "node:fs";
import type { FileFormat } from "../protocol/file-format.ts";
import type { Provenance, Split } from "../protocol/splits.ts";
import { JobError } from "../values/errors.ts";
import { type ByteSource, Recording, rangeSource } from "./bytes/source.ts";
import { skip, withoutMark, withSeekable, withSplit } from "./bytes/split.ts";
import { inferFields, unseenFields } from "./detect/infer.ts";
import { savedColumnsOf } from "./detect/saved-output.ts";
import { judgeColumns, withPath } from "./detect/sniff.ts";
import { openFile } from "./open.ts";
import { readParquet } from "./parquet/reader.ts";
import { type ReadRequest, readAll } from "./reader.ts";
import type { FormatFlags } from "./rows/format-flags.ts";
import type { RowSink, Tally } from "./rows/sink.ts";
import type { TableSpec } from "./rows/table.ts";

export function provenanceOf({ origin, saved, path }: Split): Provenance {
  return { origin, saved: saved ?? (path === undefined ? undefined : savedColumnsOf(path)) };
}

/** Reads a split's rows, or with no table its lines. */
export function readSplit(
  split: Split,
  table: TableSpec | undefined,
  flags: FormatFlags,
  sink: RowSink,
  onRead?: (bytes: number) => void,
): Promise<Tally> {
  const { format, start, origin } = split;
  const parquet = (fd: number, size: number, end = size) => {
    if (table === undefined) throw new JobError("it is Parquet, but this job reads lines of text. Export it as CSV.");
    return readParquet({ fd, size, start, end, alone: split.alone, onRead }, table, flags, sink, (found) =>
      withPath(found, table, origin),
    );
  };

  const readRange = async (stored: ByteSource, fd: number, known: FileFormat) => {
    if (known.syntax === "parquet") return parquet(fd, fstatSync(fd).size, split.end);
    const belowHeader = async (source: ByteSource) => skip(await withoutMark(source), known.dataStart);
    const reading: ReadRequest = {
      source: start === 0 ? await belowHeader(stored) : stored,
      format: known,
      linesAbove: start === 0 ? known.linesAbove : 0,
      partial: !split.exact || split.alone === true,
      allRows:
        split.path === undefined || split.alone
          ? undefined
          : () => belowHeader(rangeSource(fd, 0, Number.POSITIVE_INFINITY)),
      flags,
    };
    return readAll(reading, table, sink);
  };

  const readWhole = async (stored: ByteSource, fd: number) => {
    const opened = await openFile(stored, table, flags, provenanceOf(split));
    const { format: found, verbatim } = opened;
    if (opened.parquet)
      return withSeekable(opened.source, verbatim && split.path !== undefined ? fd : undefined, parquet);
    const source = await skip(opened.source, found.dataStart);
    const read = (rows: ByteSource) => {
      if (table) judgeColumns(opened, table, found);
      return readAll({ source: rows, format: found, linesAbove: found.linesAbove, partial: false, flags }, table, sink);
    };
    const unseen = table ? unseenFields(opened, table, found) : [];
    if (unseen.length === 0) return read(source);
    const recording = new Recording(source);
    try {
      await inferFields(recording, found, unseen);
      return await read(recording.replay());
    } finally {
      recording.close();
    }
  };
  return withSplit(split, (stored, fd) => (format ? readRange(stored, fd, format) : readWhole(stored, fd)), onRead);
}
