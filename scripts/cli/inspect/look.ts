import { bufferSource } from "../../../lib/input/bytes/source.ts";
import { withSeekable, withSplit } from "../../../lib/input/bytes/split.ts";
import { withArena } from "../../../lib/input/delimited/scan/arena.ts";
import { walkerFor } from "../../../lib/input/delimited/scan/cells.ts";
import { FramingFault, Tokenizer, widthOf } from "../../../lib/input/delimited/scan/tokenizer.ts";
import { cellIn, votingCells } from "../../../lib/input/detect/infer.ts";
import { SAMPLE_RECORDS, sample } from "../../../lib/input/detect/sample.ts";
import { withPath } from "../../../lib/input/detect/sniff.ts";
import { isObject, type JsonObject, parseJsonObject, textOf } from "../../../lib/input/json/objects.ts";
import { exactValueAt } from "../../../lib/input/json/source-text.ts";
import { type Opened, openFile } from "../../../lib/input/open.ts";
import { openParquet } from "../../../lib/input/parquet/parquet.ts";
import { recordsOf } from "../../../lib/input/parquet/parquet-batch.ts";
import type { FormatFlags } from "../../../lib/input/rows/format-flags.ts";
import type { FileFormat } from "../../../lib/protocol/file-format.ts";
import { errorMessage } from "../../../lib/values/errors.ts";
import { ANY_HEADER } from "../../plan/inputs/headers.ts";
import type { FoundFile } from "../../plan/inputs/inputs.ts";

/** A file's format, and the first cells of each of its columns. */
export interface Looked extends Opened {
  /** A job that reads it would stop here. */
  fault?: string;
  cells: Map<string, unknown[]>;
}

/** Reads no more than a job does to learn the format. */
export function look(file: FoundFile, flags: FormatFlags): Promise<Looked> {
  return withSplit({ path: file.path === "-" ? undefined : file.path, start: 0 }, async (stored, fd) => {
    const opened = await openFile(stored, ANY_HEADER, flags, file);
    const { format } = opened;
    const rows = opened.parquet
      ? await withSeekable(opened.source, opened.verbatim && file.kind === "local" ? fd : undefined, (...at) =>
          parquetRows(format, ...at),
        )
      : sample(opened, format, format.dataStart).map(({ cells }) =>
          format.syntax === "jsonl" ? jsonRow(cells[0].trim()) : votingCells(cells, format),
        );
    if (opened.parquet) withPath(format, ANY_HEADER, file.origin);
    const cells = new Map(format.names.map((name, index) => [name, rows.map((row) => cellIn(row, { name, index }))]));
    return { ...opened, cells, fault: format.quote === "none" ? undefined : await faultIn(opened, flags) };
  });
}

function jsonRow(line: string): JsonObject | undefined {
  const record = parseJsonObject(line);
  const exact = (key: string, value: unknown) => {
    const found = exactValueAt({ [key]: value }, key, line);
    return typeof value === "object" && value !== null ? { json: found } : found;
  };
  return record && Object.fromEntries(Object.entries(record).map(([key, value]) => [key, exact(key, value)]));
}

function parquetRows(format: FileFormat, fd: number, size: number): JsonObject[] {
  const file = openParquet(fd, size);
  format.names = file.names;
  format.types = file.types;
  const columns = file.names.map((name) => {
    const cells: unknown[] = [];
    try {
      for (const { [name]: value } of recordsOf(file, [name]))
        if (cells.push(Array.isArray(value) || isObject(value) ? { json: textOf(value) } : value) === SAMPLE_RECORDS)
          break;
    } catch (error) {
      format.notes.push(`A job that needs it would stop: ${errorMessage(error)}`);
    }
    return cells;
  });
  const length = Math.min(file.rows, SAMPLE_RECORDS);
  return Array.from({ length }, (_, row) => Object.fromEntries(file.names.map((name, i) => [name, columns[i][row]])));
}

function faultIn({ head, whole, format }: Opened, flags: FormatFlags): Promise<string | undefined> {
  return withArena(async (arena) => {
    const rows = bufferSource(head.subarray(format.dataStart, whole ? undefined : head.lastIndexOf(10) + 1));
    const tokenizer = new Tokenizer(
      arena,
      rows,
      walkerFor(format),
      widthOf(format),
      flags.quote === undefined,
      format.linesAbove,
    );
    try {
      while (await tokenizer.fill()) while (tokenizer.next());
    } catch (error) {
      if (!(error instanceof FramingFault)) throw error;
      if (whole || !error.unclosed) return `line ${error.line}: ${error.message}`;
    }
    return undefined;
  });
}
