// The record reader of text: CSV, part files, JSON Lines and bare lines. A tokenizer cuts the bytes into batches.
//
// A cell such as 4/12/2022 may need an answer that the file's head did not give. The reader then stops, infers that
// column's format from the rest of the file, and goes on from the same row.

import type { FileFormat } from "../protocol/file-format.ts";
import { RowFeed } from "./batch/row-feed.ts";
import { CellDecoder } from "./bytes/encoding.ts";
import { type ByteSource, Recording } from "./bytes/source.ts";
import { type Arena, withArena } from "./delimited/scan/arena.ts";
import { walkerFor } from "./delimited/scan/cells.ts";
import { FramingFault, Tokenizer, widthOf } from "./delimited/scan/tokenizer.ts";
import { textBatches } from "./delimited/text-batches.ts";
import { infer } from "./detect/infer.ts";
import { LineFault, NeedsWholeFile } from "./rows/errors.ts";
import { columnFormat } from "./rows/file-format.ts";
import type { FormatFlags } from "./rows/format-flags.ts";
import { RowParser } from "./rows/row-parser.ts";
import type { RowSink, Tally } from "./rows/sink.ts";
import type { Unsettled } from "./rows/spelling.ts";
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
  const feed = new RowFeed(textBatches(format, parser, text, reading.allRows === undefined), parser, sink);
  const isGuess = flags.quote === undefined;
  const recordings: Recording[] = [];
  let { source, linesAbove } = reading;
  try {
    for (;;) {
      const open = await readBatches(
        (arena) => new Tokenizer(arena, source, walkerFor(format), widthOf(format), isGuess, linesAbove),
        feed,
      );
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
  return { ...feed.tally, firstRow: format.firstRow };
}

/** Reading stopped before a row that needs a column's format to be inferred. */
interface Interruption {
  question: Unsettled;
  line: number;
  rest: ByteSource;
}

function readBatches(
  tokenize: (arena: Arena) => Tokenizer,
  feed: RowFeed<Tokenizer>,
): Promise<Interruption | undefined> {
  return withArena(async (arena) => {
    const tokenizer = tokenize(arena);
    while (await tokenizer.fill()) {
      while (tokenizer.next()) {
        const { question, row = 0 } = (await feed.feed(tokenizer)) ?? {};
        if (question) return { question, line: tokenizer.lineNumbers[row], rest: tokenizer.restFrom(row) };
      }
    }
    feed.finish();
    feed.tally.lines = tokenizer.lines;
    return undefined;
  });
}
