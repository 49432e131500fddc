// The record reader, which every format but Parquet goes through.
//
// A tokenizer cuts the bytes into batches of records. Decoders turn each batch into columns, and a compiled loop calls
// the mapper for each row. A row that the decoders cannot settle takes the slow path, through RowParser, which defines
// what every row means.
//
// A cell such as 4/12/2022 may need an answer that the file's head did not give. The reader then stops, infers that
// column's format from the rest of the file, and goes on from the same row.

import type { NativeBuffer } from "../lines/codec/line-buffer.ts";
import type { FileFormat } from "../protocol/file-format.ts";
import { isOn } from "../tuning/fast-paths.ts";
import { BadRow } from "../values/errors.ts";
import { CellDecoder, decodeLeniently } from "./bytes/encoding.ts";
import { type ByteSource, Recording } from "./bytes/source.ts";
import { BatchDecoder, MOST_BATCH_COLUMNS } from "./delimited/loops/batch.ts";
import type { Cursor } from "./delimited/loops/row-loop.ts";
import { withArena } from "./delimited/scan/arena.ts";
import { recordAt, walkerFor } from "./delimited/scan/cells.ts";
import { FramingFault, Tokenizer, widthOf } from "./delimited/scan/tokenizer.ts";
import { infer } from "./detect/infer.ts";
import { LineFault, NeedsWholeFile } from "./rows/errors.ts";
import { columnFormat } from "./rows/file-format.ts";
import type { FormatFlags } from "./rows/format-flags.ts";
import { noteReturned, waitFor } from "./rows/handler-result.ts";
import { isBadRow, NoRow, type ParsedRow, RowParser } from "./rows/row-parser.ts";
import type { RowSink, Tally } from "./rows/sink.ts";
import { Unsettled } from "./rows/spelling.ts";
import type { TableSpec } from "./rows/table.ts";

export interface ReadRequest {
  /** Begins at a record, below any header. */
  source: ByteSource;
  format: FileFormat;
  /** Lines above the source that belong to the same split. */
  linesAbove: number;
  /** The source may stop short of its file's end. */
  partial: boolean;
  /** Opens the whole file's rows anew, where the source is a part of them. */
  allRows?: () => Promise<ByteSource>;
  flags: FormatFlags;
}

/** Reads every record into the sink. With no table it hands over bare lines. */
export async function readAll(reading: ReadRequest, table: TableSpec | undefined, sink: RowSink): Promise<Tally> {
  const { format, flags } = reading;
  const text = new CellDecoder(flags.encoding !== undefined);
  const parser = table && new RowParser(table, format, flags);
  const reader = new Reader(format, text, parser, sink, reading.allRows === undefined);
  const recordings: Recording[] = [];
  let { source, linesAbove } = reading;
  try {
    for (;;) {
      const open = await reader.read(source, linesAbove);
      if (open === undefined) break;
      const { question, rest, line } = open;
      if (reading.allRows) {
        await infer(await reading.allRows(), format, question);
        source = rest;
      } else {
        if (reading.partial) throw new NeedsWholeFile();
        // No earlier row showed an answer, so inferring from here gives what inferring from the top would.
        const recording = new Recording(rest);
        recordings.push(recording);
        await infer(recording, format, question);
        source = recording.replay();
      }
      if (columnFormat(format, question.column)[question.question] === undefined) throw new LineFault(question, line);
      linesAbove = line - 1;
    }
  } catch (error) {
    if (!(error instanceof FramingFault)) throw error;
    throw error.unclosed && reading.partial ? new NeedsWholeFile() : new LineFault(error, error.line);
  } finally {
    for (const recording of recordings) recording.close();
  }
  if (text.usedWindows1252) sink.note("windows-1252");
  for (const note of new Set(format.notes)) sink.note(note);
  return { ...reader.tally, firstRow: format.firstRow };
}

/** Reading stopped before a row that needs a column's format to be inferred. */
interface Interruption {
  question: Unsettled;
  line: number;
  rest: ByteSource;
}

class Reader {
  readonly tally: Tally = { lines: 0, rows: 0, headers: 0 };
  private readonly batch: BatchDecoder | undefined;
  private readonly cursor: Cursor = { row: 0, waiting: undefined };

  constructor(
    private readonly format: FileFormat,
    private readonly text: CellDecoder,
    private readonly parser: RowParser | undefined,
    private readonly sink: RowSink,
    isPipe: boolean,
  ) {
    const delimited = format.syntax === "csv" || format.syntax === "part";
    const isNarrow = parser !== undefined && parser.bound.length <= MOST_BATCH_COLUMNS;
    this.batch =
      isNarrow && delimited && isOn("batchDecoding")
        ? new BatchDecoder(parser, text, sink.handle, sink.pause, isPipe)
        : undefined;
  }

  read(source: ByteSource, linesAbove: number): Promise<Interruption | undefined> {
    const { cursor, tally, sink } = this;
    return withArena(async (arena) => {
      const tokenizer = new Tokenizer(
        arena,
        source,
        walkerFor(this.format),
        widthOf(this.format),
        this.parser?.flags.quote === undefined,
        linesAbove,
      );
      while (await tokenizer.fill()) {
        while (tokenizer.next()) {
          tally.rows += tokenizer.count;
          this.batch?.decode(tokenizer);
          this.batch?.gather(tokenizer);
          for (cursor.row = 0; cursor.row < tokenizer.count; cursor.row++) {
            try {
              this.deliver(tokenizer);
              if (cursor.waiting) noteReturned(await this.takeWaiting());
            } catch (error) {
              const line = tokenizer.lineNumbers[cursor.row];
              if (error instanceof Unsettled) {
                tally.rows -= this.batch?.rowsFrom(cursor.row) ?? tokenizer.count - cursor.row;
                return { question: error, line, rest: tokenizer.restFrom(cursor.row) };
              }
              if (!isBadRow(error)) throw new LineFault(error, line, this.recordText(tokenizer));
              sink.bad(error, line, this.recordText(tokenizer));
            }
            if (sink.pause.due) sink.pause.run();
          }
        }
      }
      this.batch?.finish();
      tally.lines = tokenizer.lines;
      return undefined;
    });
  }

  /** Hands over rows until the batch ends, or the mapper throws or returns a promise. */
  private deliver(tokenizer: Tokenizer): void {
    const { cursor, batch, sink } = this;
    while (cursor.row < tokenizer.count) {
      if (batch !== undefined && tokenizer.slow[cursor.row] === 0) {
        batch.run(cursor, tokenizer.count, tokenizer.slow, tokenizer);
        if (cursor.waiting) return;
      } else {
        const row = this.parse(tokenizer);
        if (row instanceof NoRow) {
          if (row.why === "blank" || row.why === "header") this.tally.rows--;
          if (row.why === "header") this.tally.headers++;
          if (row.why === "missing") sink.missing(row.column);
        } else {
          cursor.waiting = waitFor(sink.handle(row as never));
          if (cursor.waiting) return;
        }
        cursor.row++;
      }
      if (sink.pause.due) sink.pause.run();
    }
  }

  private takeWaiting(): Promise<unknown> | undefined {
    const { waiting } = this.cursor;
    this.cursor.waiting = undefined;
    return waiting;
  }

  private parse(tokenizer: Tokenizer): ParsedRow | NoRow | string {
    const { parser, text, format } = this;
    const start = tokenizer.starts[this.cursor.row];
    if (parser !== undefined && format.syntax !== "jsonl") {
      const record = recordAt(tokenizer.bytes, start, true, format, (bytes, from, to) => text.decode(bytes, from, to));
      if (record === undefined) throw new BadRow("not a whole record");
      return parser.fromCells(record.cells);
    }
    const { marks, rows, bytes } = tokenizer.arena;
    const end = marks[rows[this.cursor.row] + 1];
    const stop = end > start && bytes[end - 1] === 13 ? end - 1 : end;
    const line = tokenizer.isAscii ? (bytes as NativeBuffer).latin1Slice(start, stop) : text.decode(bytes, start, stop);
    return parser === undefined ? line : parser.fromJson(line);
  }

  private recordText(tokenizer: Tokenizer): string {
    const start = tokenizer.starts[this.cursor.row];
    const end = recordAt(tokenizer.bytes, start, true, this.format, () => "")?.end ?? start;
    return decodeLeniently(tokenizer.bytes, start, end);
  }
}
