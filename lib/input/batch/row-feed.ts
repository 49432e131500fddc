import { isOn } from "../../tuning/fast-paths.ts";
import { LineFault, NeedsWholeFile } from "../rows/errors.ts";
import { noteReturned, waitFor } from "../rows/handler-result.ts";
import { isBadRow, NoRow, type RowParser } from "../rows/row-parser.ts";
import type { RowSink, Tally } from "../rows/sink.ts";
import { Unsettled } from "../rows/spelling.ts";
import type { Batch, BatchFormat } from "./batch.ts";
import { BatchDecoder, MOST_BATCH_COLUMNS } from "./batch-decoder.ts";
import type { Cursor } from "./row-loop.ts";

/** The one loop that hands the batches of any format to a mapper, and counts and reports their rows. */
export class RowFeed<B extends Batch> {
  readonly tally: Tally = { lines: 0, rows: 0, headers: 0, empty: 0 };
  private readonly decoder: BatchDecoder<B> | undefined;
  private readonly cursor: Cursor = { row: 0, waiting: undefined };

  constructor(
    private readonly format: BatchFormat<B>,
    parser: RowParser | undefined,
    private readonly sink: RowSink,
  ) {
    const { decoders } = format;
    const isNarrow = parser !== undefined && parser.bound.length <= MOST_BATCH_COLUMNS;
    this.decoder = isNarrow && decoders && isOn("batchDecoding") ? new BatchDecoder(parser, decoders, sink) : undefined;
  }

  /** Stops before a row that needs a column's format to be inferred, and then returns that row. */
  async feed(batch: B): Promise<{ question: Unsettled; row: number } | undefined> {
    const { cursor, tally, sink, decoder, format } = this;
    tally.rows += batch.count;
    decoder?.decode(batch);
    decoder?.gather(batch);
    for (cursor.row = 0; cursor.row < batch.count; cursor.row++) {
      try {
        this.deliver(batch);
        if (cursor.waiting) noteReturned(await this.takeWaiting());
      } catch (error) {
        const { row } = cursor;
        if (error instanceof NeedsWholeFile) throw error;
        if (error instanceof Unsettled) {
          tally.rows -= decoder?.rowsFrom(row) ?? batch.count - row;
          return { question: error, row };
        }
        if (!isBadRow(error)) throw new LineFault(error, batch.lineNumbers[row], format.recordText(batch, row));
        sink.bad(error, batch.lineNumbers[row], format.recordText(batch, row));
      }
      if (sink.pause.due) sink.pause.run();
    }
    return undefined;
  }

  /** Hands over the rows that were held back. */
  finish(): void {
    this.decoder?.finish();
  }

  /** Hands over rows until the batch ends, or the mapper throws or returns a promise. */
  private deliver(batch: B): void {
    const { cursor, decoder, sink } = this;
    while (cursor.row < batch.count) {
      if (decoder !== undefined && batch.slow[cursor.row] === 0) {
        decoder.run(cursor, batch.count, batch.slow, batch);
        if (cursor.waiting) return;
      } else {
        const row = this.format.parse(batch, cursor.row);
        if (row instanceof NoRow) this.passOver(row);
        else cursor.waiting = waitFor(sink.handle(row as never));
        if (cursor.waiting) return;
        cursor.row++;
      }
      if (sink.pause.due) sink.pause.run();
    }
  }

  private passOver({ why, column }: NoRow): void {
    const { tally } = this;
    if (why === "missing") this.sink.missing(column);
    else if (why !== "out of range") tally.rows--;
    if (why === "header") tally.headers++;
    if (why === "empty") tally.empty++;
  }

  private takeWaiting(): Promise<unknown> | undefined {
    const { waiting } = this.cursor;
    this.cursor.waiting = undefined;
    return waiting;
  }
}
