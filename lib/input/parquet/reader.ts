import { JobError } from "../../values/errors.ts";
import { textOf } from "../json/objects.ts";
import { LineFault } from "../rows/faults.ts";
import type { FormFlags } from "../rows/form.ts";
import { plainForm } from "../rows/form.ts";
import { isBadRow, NoRow, RowParser } from "../rows/row-parser.ts";
import type { RowSink, Tally } from "../rows/sink.ts";
import { spellingOf } from "../rows/spelling.ts";
import type { TableSpec } from "../rows/table.ts";

export interface ParquetRange {
  fd: number;
  size: number;
  /** The row groups that begin in this byte range are read. */
  start: number;
  end: number;
}

/** Reads a Parquet file's rows. A row's number stands in for its line. */
export async function readParquet(
  { fd, size, start, end }: ParquetRange,
  table: TableSpec | undefined,
  flags: FormFlags,
  sink: RowSink,
): Promise<Tally> {
  if (!table?.options.parquet) throw new JobError("it is Parquet, which this job does not read. Export it as CSV.");
  const file = await table.options.parquet.open(fd, size);
  const form = plainForm("parquet", file.names, { decimal: flags.decimal ?? ".", dateOrder: flags.dateOrder ?? "mdy" });
  const parser = new RowParser(table, form, spellingOf(form, flags));
  let line = 0;
  for (const group of file.groups.filter(({ offset }) => offset >= start && offset < end)) {
    for (const record of group.read(parser.bound.map(({ name }) => name))) {
      line++;
      try {
        const row = parser.fromRecord(record);
        const result = row instanceof NoRow ? undefined : sink.handle(row as never);
        if (result instanceof Promise) await result;
        if (row instanceof NoRow && row.why === "missing") sink.missing(row.column);
      } catch (error) {
        if (!isBadRow(error)) throw new LineFault(error, line, textOf(record));
        sink.bad(error, line, textOf(record));
      }
      if (sink.pause.due) sink.pause.run();
    }
  }
  return { lines: line, rows: line };
}
