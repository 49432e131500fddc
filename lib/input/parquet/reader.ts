import type { FileFormat } from "../../protocol/file-format.ts";
import { entered, isOn } from "../../tuning/fast-paths.ts";
import { FormatError } from "../../values/errors.ts";
import { isNumberType } from "../../values/stored-types.ts";
import { RowFeed } from "../batch/row-feed.ts";
import { textOf, valueAt } from "../json/objects.ts";
import { NeedsWholeFile } from "../rows/errors.ts";
import { columnFormat, plainFormat } from "../rows/file-format.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import { settle, Vote } from "../rows/inference.ts";
import { type NoRow, type ParsedRow, RowParser } from "../rows/row-parser.ts";
import type { RowSink, Tally } from "../rows/sink.ts";
import { Unsettled } from "../rows/spelling.ts";
import type { TableSpec } from "../rows/table.ts";
import { parquetDecoders } from "./decoders.ts";
import { openParquet, type ParquetFile, rootsOf, typeAt } from "./parquet.ts";
import { ParquetBatch, recordsOf } from "./parquet-batch.ts";
import { isOutOfRange } from "./statistics.ts";

export interface ParquetRange {
  fd: number;
  size: number;
  /** The row groups that begin in this byte range are read. */
  start: number;
  end: number;
  /** The other row groups are not there. */
  alone?: boolean;
  onRead?(bytes: number): void;
}

/** Reads a Parquet file's rows. `finish` adds what the path says to the format. */
export async function readParquet(
  { fd, size, start, end, alone, onRead }: ParquetRange,
  table: TableSpec,
  flags: FormatFlags,
  sink: RowSink,
  finish: (format: FileFormat) => FileFormat,
): Promise<Tally> {
  const file = openParquet(fd, size, onRead);
  const format = finish(plainFormat("parquet", file.names, flags));
  for (const [i, name] of file.names.entries())
    if (isNumberType(file.types[i])) columnFormat(format, name).holds = "numbers";
  const parser = new RowParser(table, format, flags);
  const wanted = parser.bound
    .flatMap((column) => column.members ?? column)
    .filter(({ constant }) => constant === undefined);
  for (const { name } of wanted) if (!typeAt(file.schema, name)) format.notes.push(`A file has no field ${name}.`);
  const batch = new ParquetBatch(file, [...new Set(wanted.flatMap(({ name }) => rootsOf(file, name)))]);

  const parse = (_: ParquetBatch, row: number): ParsedRow | NoRow => {
    try {
      return parser.fromRecord(batch.recordAt(row));
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      if (alone) throw new NeedsWholeFile();
      inferColumn(file, format, error);
      return parse(batch, row);
    }
  };
  const recordText = (_: ParquetBatch, row: number) => textOf(batch.recordAt(row));
  const feed = new RowFeed({ parse, recordText, decoders: parquetDecoders(parser, batch.names) }, parser, sink);

  const { tally } = feed;
  for (const group of file.groups.filter(({ offset }) => offset >= start && offset < end)) {
    if (isOn("rowGroupSkipping") && isOutOfRange(file, group, parser)) {
      entered("rowGroupSkipping");
      tally.rows += group.rows;
    } else {
      for (const rows of batch.rowsOf(group, tally.lines)) await feed.feed(rows);
    }
    tally.lines += group.rows;
  }
  feed.finish();
  for (const note of new Set(format.notes)) sink.note(note);
  return tally;
}

/** Numbers and dates that are stored as text are judged as in any other file. */
function inferColumn(file: ParquetFile, format: FileFormat, open: Unsettled): void {
  const { question, column: name } = open;
  const vote = new Vote(question);
  for (const record of recordsOf(file, rootsOf(file, name))) {
    vote.add(valueAt(record, name));
    if (vote.isOver) break;
  }
  settle(format, name, vote, true);
  if (columnFormat(format, name)[question] === undefined) throw new FormatError(open.message);
}
