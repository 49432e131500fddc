import { entered, isOn, threshold } from "../../../tuning/fast-paths.ts";
import type { CellDecoder } from "../../bytes/encoding.ts";
import type { RowParser } from "../../rows/row-parser.ts";
import type { RowSink } from "../../rows/sink.ts";
import type { Pause } from "../../rows/totals-hooks.ts";
import type { ColumnDecoder, Spread } from "../decode/column-decoder.ts";
import { decoderFor, directKind } from "../decode/column-decoders.ts";
import { RowScreen } from "../decode/row-screen.ts";
import { BATCH_ROWS } from "../scan/arena.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { Gatherer } from "./gatherer.ts";
import { keyedLoop } from "./keyed-loop.ts";
import { compileRowLoop, type RowLoop, type Values } from "./row-loop.ts";

/** Each decoder holds a batch and a cache, so a table wider than this is read a row at a time. */
export const MOST_BATCH_COLUMNS = 256;

/** A batch whose key changes less often than this is taken to be in order already. */
const KEY_CHANGES = threshold("gatherBy", "keyChanges");

/** Decodes a tokenizer's batches column by column, and hands the mapper each run of rows that need no slow path. */
export class BatchDecoder {
  private readonly decoders: ColumnDecoder[];
  private readonly screen: RowScreen;
  private tokenized = 0;
  /** Where each row that was kept stood in its batch. */
  private readonly places = new Int32Array(BATCH_ROWS);
  readonly run: RowLoop;
  private readonly keys: Spread | undefined;
  private readonly newGatherer: () => Gatherer;
  private gatherer: Gatherer | undefined;

  constructor(
    private readonly parser: RowParser,
    text: CellDecoder,
    handle: RowSink["handle"],
    pause: Pause,
    /** The rows come only once, so the reader cannot go back for those that it dropped. */
    private readonly isPipe: boolean,
  ) {
    const { bound } = parser;
    this.decoders = bound.map((column) => decoderFor(column, parser, text));
    this.screen = new RowScreen(parser, bound.filter(directKind));
    const columns = this.decoders.map(({ values }) => values);
    const loopOver = (values: Values[]) => compileRowLoop(parser, values, handle, pause);
    const keyed = isOn("columnTotals") ? keyedLoop(parser, columns, handle.keyed, text) : undefined;
    this.run = keyed ?? loopOver(columns);
    if (keyed) this.decoders.splice(0, handle.keyed?.keyCells);
    this.keys = !isOn("gatherBy")
      ? undefined
      : this.decoders[bound.findIndex(({ key }) => key === parser.table.options.gatherBy)]?.spread;
    this.newGatherer = () => new Gatherer(columns, loopOver, pause);
  }

  /** Also drops from the batch the rows that are outside the table's range. */
  decode(tokenizer: Tokenizer): void {
    entered("batchDecoding");
    this.tokenized = tokenizer.count;
    this.screen.screen(tokenizer);
    this.decoders.forEach((decoder, i) => {
      decoder.decode(tokenizer);
      if (i === 0 && this.parser.table.range) this.keepRange(tokenizer, decoder.values, this.parser.table.range);
    });
  }

  /** Takes the batch away to hand it over later, if the table allows that and its keys are in no order. */
  gather(tokenizer: Tokenizer): void {
    const { count, slow, lineNumbers } = tokenizer;
    if (
      this.keys === undefined ||
      this.keys.changes < Math.max(count / 2, KEY_CHANGES) ||
      slow.subarray(0, count).includes(1)
    )
      return;
    entered("gatherBy");
    this.gatherer ??= this.newGatherer();
    this.gatherer.add(count, this.keys.hashes, lineNumbers);
    tokenizer.count = 0;
  }

  finish(): void {
    this.gatherer?.flush();
  }

  /** How many of the tokenized rows, dropped ones included, lie at or after a row. */
  rowsFrom(row: number): number {
    return this.tokenized - (this.parser.table.range ? this.places[row] : row);
  }

  private keepRange(tokenizer: Tokenizer, values: Values, range: { low: number; high: number }): void {
    const { count, slow, starts, lineNumbers } = tokenizer;
    const { rows } = tokenizer.arena;
    const { low, high } = range;
    const { places } = this;
    if (this.isPipe) this.keepVoters(tokenizer, values, range);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const value = values[i];
      if (slow[i] === 0 && typeof value === "number" && (value < low || value > high)) continue;
      if (kept !== i) {
        values[kept] = value;
        rows[kept] = rows[i];
        slow[kept] = slow[i];
        starts[kept] = starts[i];
        lineNumbers[kept] = lineNumbers[i];
      }
      places[kept++] = i;
    }
    tokenizer.count = kept;
  }

  /** A row that `between` drops still takes the slow path if it could settle a column's decimal mark or date order. */
  private keepVoters({ arena, count, slow }: Tokenizer, values: Values, range: { low: number; high: number }): void {
    const { rows, marks, bytes } = arena;
    for (const { column, own, index } of this.parser.bound.slice(1)) {
      const open = column.shows?.filter((question) => own[question] === undefined) ?? [];
      for (let i = 0; open.length > 0 && i < count; i++) {
        if (!((values[i] as number) < range.low || (values[i] as number) > range.high)) continue;
        const start = marks[rows[i] + index] + 1;
        const end = marks[rows[i] + index + 1];
        // Whole numbers show no decimal mark, and a date that begins with its year shows no order.
        const stop = open[0] === "dateOrder" ? Math.min(start + 4, end) : end;
        let at = start;
        while (at < stop && (bytes[at] - 48) >>> 0 < 10) at++;
        if ((at < stop && bytes[at] !== 13) || open.includes("holds")) slow[i] = 1;
      }
    }
  }
}
