import { entered, isOn, threshold } from "../../tuning/fast-paths.ts";
import type { ParsedColumn, RowParser } from "../rows/row-parser.ts";
import type { RowSink } from "../rows/sink.ts";
import { BATCH_ROWS, type Batch, type ColumnDecoder, type Decoders, type Spread, type Values } from "./batch.ts";
import { CellsDecoder } from "./cells-decoder.ts";
import { ConstantDecoder } from "./constant-decoder.ts";
import { Gatherer } from "./gatherer.ts";
import { keyedLoop } from "./keyed-loop.ts";
import { compileRowLoop, type RowLoop } from "./row-loop.ts";

/** Each decoder holds a batch and a cache, so a table wider than this is read a row at a time. */
export const MOST_BATCH_COLUMNS = 256;

/** A batch whose key changes less often than this is taken to be in order already. */
const KEY_CHANGES = threshold("gatherBy", "keyChanges");

/** Decodes batches column by column, and hands the mapper each run of rows that need no slow path. */
export class BatchDecoder<B extends Batch> {
  readonly run: RowLoop<B>;
  private readonly decoders: ColumnDecoder<B>[];
  private filled = 0;
  /** Where each row that was kept stood in its batch. */
  private readonly places = new Int32Array(BATCH_ROWS);
  private readonly keys: Spread | undefined;
  private readonly newGatherer: () => Gatherer;
  private gatherer: Gatherer | undefined;

  constructor(
    private readonly parser: RowParser,
    private readonly format: Decoders<B>,
    { handle, pause }: RowSink,
  ) {
    const decoderOf = (column: ParsedColumn): ColumnDecoder<B> => {
      if (column.members) return new CellsDecoder(format.copierOf(column.members));
      return column.constant === undefined ? format.decoderOf(column) : new ConstantDecoder(column, parser);
    };
    this.decoders = parser.bound.map(decoderOf);
    const columns = this.decoders.map(({ values }) => values);
    const loopOver = (values: Values[]) => compileRowLoop(parser, values, handle, pause);
    const keyed = isOn("columnTotals") ? keyedLoop(parser, columns, handle.keyed, format) : undefined;
    this.run = keyed ?? loopOver(columns);
    if (keyed) this.decoders.splice(0, handle.keyed?.keyCells);
    const gathered = parser.bound.findIndex(({ key }) => key === parser.table.options.gatherBy);
    this.keys = isOn("gatherBy") ? this.decoders[gathered]?.spread : undefined;
    this.newGatherer = () => new Gatherer(columns, loopOver, pause);
  }

  /** Also drops from the batch the rows that are outside the table's range. */
  decode(batch: B): void {
    const { range } = this.parser.table;
    entered("batchDecoding");
    this.filled = batch.count;
    this.format.screen?.(batch);
    this.decoders.forEach((decoder, i) => {
      decoder.decode(batch);
      if (i === 0 && range) this.keepRange(batch, decoder.values, range);
    });
  }

  /** Takes the batch away to hand it over later, if the table allows that and its keys are in no order. */
  gather(batch: B): void {
    const { count, slow, lineNumbers } = batch;
    if (this.keys === undefined || this.keys.changes < Math.max(count / 2, KEY_CHANGES)) return;
    if (slow.subarray(0, count).includes(1)) return;
    entered("gatherBy");
    this.gatherer ??= this.newGatherer();
    this.gatherer.add(count, this.keys.hashes, lineNumbers);
    batch.count = 0;
  }

  finish(): void {
    this.gatherer?.flush();
  }

  /** How many of the batch's rows, dropped ones included, lie at or after a row. */
  rowsFrom(row: number): number {
    return this.filled - (this.parser.table.range ? this.places[row] : row);
  }

  private keepRange(batch: B, values: Values, { low, high }: { low: number; high: number }): void {
    const { count, slow, lineNumbers } = batch;
    const { places } = this;
    this.format.screenDropped?.(batch, (row) => (values[row] as number) < low || (values[row] as number) > high);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const value = values[i];
      if (slow[i] === 0 && typeof value === "number" && (value < low || value > high)) continue;
      if (kept !== i) {
        values[kept] = value;
        slow[kept] = slow[i];
        lineNumbers[kept] = lineNumbers[i];
        batch.moveRow(i, kept);
      }
      places[kept++] = i;
    }
    batch.count = kept;
  }
}
