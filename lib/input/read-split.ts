import { fstatSync } from "node:fs";
import { JobError } from "../values/errors.ts";
import { Recording, rangeSource, type Source } from "./bytes/source.ts";
import { type ByteRange, skip, withoutMark, withSeekable, withSplit } from "./bytes/split.ts";
import { savedColumnsOf } from "./form/saved-output.ts";
import { judgeColumns, type Provenance, withPath } from "./form/sniff.ts";
import { surveyFields, unseenFields } from "./form/survey.ts";
import { openFile } from "./open.ts";
import { readParquet } from "./parquet/reader.ts";
import { type Reading, readRecords } from "./reader.ts";
import type { Form } from "./rows/form.ts";
import type { FormFlags } from "./rows/form-flags.ts";
import type { RowSink, Tally } from "./rows/sink.ts";
import type { TableSpec } from "./rows/table.ts";

/** What one reader reads: a whole file, or a range of whole lines. */
export interface Split extends ByteRange, Provenance {
  /** What reports call the file. */
  name: string;
  /** The file as the caller's flag led to it. An earlier step's lines have none. */
  shown?: string;
  /** The file's place among those of its input. */
  file?: number;
  /** Without it, the reader works the form out itself. */
  form?: Form;
  /** The file was cut at true record starts, so whatever goes wrong in this range is the file's own fault. */
  exact?: boolean;
  /** Of the file at `path`, only what this range needs is there. */
  alone?: boolean;
}

export function provenanceOf({ origin, saved, path }: Split): Provenance {
  return { origin, saved: saved ?? (path === undefined ? undefined : savedColumnsOf(path)) };
}

/** Reads a split's rows, or with no table its lines. */
export function readSplit(
  split: Split,
  table: TableSpec | undefined,
  flags: FormFlags,
  sink: RowSink,
  onRead?: (bytes: number) => void,
): Promise<Tally> {
  const { form, start, origin } = split;
  const parquet = (fd: number, size: number, end = size) => {
    if (table === undefined) throw new JobError("it is Parquet, but this job reads lines of text. Export it as CSV.");
    return readParquet({ fd, size, start, end, alone: split.alone }, table, flags, sink, (found) =>
      withPath(found, table, origin),
    );
  };

  const readRange = async (stored: Source, fd: number, known: Form) => {
    if (known.syntax === "parquet") return parquet(fd, fstatSync(fd).size, split.end);
    const belowHeader = async (source: Source) => skip(await withoutMark(source), known.dataStart);
    const reading: Reading = {
      source: start === 0 ? await belowHeader(stored) : stored,
      form: known,
      linesAbove: start === 0 ? known.linesAbove : 0,
      partial: !split.exact || split.alone === true,
      allRows:
        split.path === undefined || split.alone
          ? undefined
          : () => belowHeader(rangeSource(fd, 0, Number.POSITIVE_INFINITY)),
      flags,
    };
    return readRecords(reading, table, sink);
  };

  const readWhole = async (stored: Source, fd: number) => {
    const opened = await openFile(stored, table, flags, provenanceOf(split));
    const { form: found, verbatim } = opened;
    if (opened.parquet)
      return withSeekable(opened.source, verbatim && split.path !== undefined ? fd : undefined, parquet);
    const source = await skip(opened.source, found.dataStart);
    const read = (rows: Source) => {
      if (table) judgeColumns(opened, table, found);
      return readRecords(
        { source: rows, form: found, linesAbove: found.linesAbove, partial: false, flags },
        table,
        sink,
      );
    };
    const unseen = table ? unseenFields(opened, table, found) : [];
    if (unseen.length === 0) return read(source);
    const recording = new Recording(source);
    try {
      await surveyFields(recording, found, unseen);
      return await read(recording.replay());
    } finally {
      recording.close();
    }
  };
  return withSplit(split, (stored, fd) => (form ? readRange(stored, fd, form) : readWhole(stored, fd)), onRead);
}
