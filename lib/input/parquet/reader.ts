import type { FileFormat } from "../../protocol/file-format.ts";
import { type JsonObject, textOf, valueAt } from "../json/objects.ts";
import { LineFault, NeedsWholeFile } from "../rows/errors.ts";
import { columnFormat, plainFormat } from "../rows/file-format.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import { noteReturned, waitFor } from "../rows/handler-result.ts";
import { settle, Vote } from "../rows/inference.ts";
import { isBadRow, NoRow, type ParsedRow, RowParser } from "../rows/row-parser.ts";
import type { RowSink, Tally } from "../rows/sink.ts";
import { Unsettled } from "../rows/spelling.ts";
import type { TableSpec } from "../rows/table.ts";
import { openParquet } from "./parquet.ts";

export interface ParquetRange {
  fd: number;
  size: number;
  /** The row groups that begin in this byte range are read. */
  start: number;
  end: number;
  /** The other row groups are not there. */
  alone?: boolean;
}

/** Reads a Parquet file's rows. A row's number stands in for its line. `finish` adds what the path says to the format. */
export async function readParquet(
  { fd, size, start, end, alone }: ParquetRange,
  table: TableSpec,
  flags: FormatFlags,
  sink: RowSink,
  finish: (format: FileFormat) => FileFormat,
): Promise<Tally> {
  const file = await openParquet(fd, size);
  const format = finish(plainFormat("parquet", file.names, flags));
  const parser = new RowParser(table, format, flags);
  const storedAs = (name: string) => file.names.filter((stored) => `${name}.`.startsWith(`${stored}.`));
  const wanted = [
    ...new Set(
      parser.bound
        .flatMap((bound) => bound.members ?? bound)
        .flatMap(({ name, index }) => (index < 0 ? storedAs(name) : [name])),
    ),
  ];

  /** Numbers and dates that are stored as text are judged as in any other file. */
  const parse = (record: JsonObject): ParsedRow | NoRow => {
    try {
      return parser.fromRecord(record);
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      if (alone) throw new NeedsWholeFile();
      const vote = new Vote(error.question);
      for (const group of file.groups) {
        for (const other of vote.isOver ? [] : group.read(storedAs(error.column)))
          vote.add(valueAt(other, error.column));
      }
      settle(format, error.column, vote, true);
      if (columnFormat(format, error.column)[error.question] === undefined) throw error;
      return parse(record);
    }
  };

  let line = 0;
  for (const group of file.groups.filter(({ offset }) => offset >= start && offset < end)) {
    for (const record of group.read(wanted)) {
      line++;
      try {
        const row = parse(record);
        const waiting = row instanceof NoRow ? undefined : waitFor(sink.handle(row as never));
        if (waiting) noteReturned(await waiting);
        if (row instanceof NoRow && row.why === "missing") sink.missing(row.column);
      } catch (error) {
        if (error instanceof NeedsWholeFile) throw error;
        if (!isBadRow(error)) throw new LineFault(error, line, textOf(record));
        sink.bad(error, line, textOf(record));
      }
      if (sink.pause.due) sink.pause.run();
    }
  }
  for (const note of new Set(format.notes)) sink.note(note);
  return { lines: line, rows: line, headers: 0 };
}
