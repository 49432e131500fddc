// Totals of many keys. Objects would no longer fit the processor's cache, and each look-up would wait for memory.
//
// So a look-up does not seek its key. It gets fresh cells among the pending rows, and some hundreds of those are merged
// into the packed table at a time, which lets their reads from memory overlap. If keys do not repeat, pending rows are
// printed as they are.

import type { KeyedRows } from "../input/rows/totals-hooks.ts";
import { compile, writing, writingScope } from "../lines/codec/compile.ts";
import { encodeKey, type Shape } from "../lines/codec/encode.ts";
import { LineBuffer } from "../lines/codec/line-buffer.ts";
import { entered, isOn, threshold } from "../tuning/fast-paths.ts";
import { BUDGET_BYTES, HeapGauge, keysSeldomRepeat, LOOKUPS_PER_WEIGHING } from "./budget.ts";
import { DictionaryPlaces } from "./dictionary-places.ts";
import { Lookup } from "./packed-accumulators.ts";
import { type PackedLayout, packedLayoutOf, type TotalsOutput } from "./packed-layout.ts";
import { PackedTable } from "./packed-table.ts";
import { PendingRows } from "./pending-rows.ts";

const PENDING_ROWS = threshold("packedTotals", "pendingRows");
const PENDING_KEY_BYTES = 64 * 1024;
const PASSING_ROWS = isOn("passThrough") ? threshold("passThrough", "rows") : 0;

export class PackedTotals<V> {
  private readonly layout: PackedLayout;
  private readonly pending: PendingRows;
  private readonly table: PackedTable;
  private readonly dictionaryPlaces: DictionaryPlaces;
  private readonly keyBuffer = new LineBuffer(256);
  private readonly gauge = new HeapGauge();
  /** How many more rows are printed unmerged, before merging gets another trial. */
  private passing = 0;
  private objectBytes = 0;
  private weighedAt = 0;

  constructor(
    private readonly shape: Shape,
    output: TotalsOutput,
    private readonly mostKeys: number,
  ) {
    this.layout = packedLayoutOf(shape, output);
    this.pending = new PendingRows(this.layout.empty.length);
    this.table = new PackedTable(this.layout.empty, this.layout.unpacked);
    this.dictionaryPlaces = new DictionaryPlaces(this.table);
  }

  /** A function from a key's parts to handles for its accumulators. All of them must be of kinds that can be packed. */
  finder(): (...key: unknown[]) => V {
    const { layout, pending, shape } = this;
    const parts = shape.key.map((_, i) => `k${i}`);
    const fills = [...layout.empty].map((value, i) => `cells[at + ${i}] = ${value};`).join(" ");
    return compile(
      `(${parts}) => {
        if (pending.count >= ${PENDING_ROWS} || pending.next >= ${PENDING_KEY_BYTES}) totals.mergePending();
        buffer.at = pending.next;
        ${writing(shape.key, (i) => parts[i])}
        const at = pending.add(), { cells } = pending;
        ${fills}
        const lookup = new Lookup(pending, at, ${parts.length === 1 ? "k0" : `[${parts}]`}, seekAgain);
        return ${layout.handles};
      }`,
      {
        totals: this,
        pending,
        buffer: pending.keys,
        Lookup,
        seekAgain: this.seekAgain,
        ...writingScope(shape.key),
        ...layout.scope,
      },
    );
  }

  /** Adds whole columns of a batch. Returns the first row that it did not take. */
  takeRows(rows: KeyedRows, from: number, to: number): number {
    const { pending, table, layout } = this;
    entered("columnTotals");
    if (pending.count > 0) this.mergePending();
    if (rows.dictionary !== undefined && this.passing <= 0) {
      layout.addColumns(
        table,
        this.dictionaryPlaces.locate(rows, rows.dictionary, from, to),
        to - from,
        rows.numbers,
        from,
      );
      this.mergePending();
      return to;
    }
    pending.keys.at = 0;
    pending.reserve(to - from);
    const row = rows.writeKeys(from, to, pending.keys, pending.bounds);
    pending.count = row - from;
    if (this.passing > 0) {
      layout.addColumns(pending, pending.standAlone(layout.empty), row - from, rows.numbers, from);
    } else {
      layout.addColumns(table, table.locate(pending), row - from, rows.numbers, from);
      pending.clear();
    }
    this.mergePending();
    return row;
  }

  mergePending(): void {
    const { pending, table, layout } = this;
    if (pending.count > 0) entered(this.passing > 0 ? "passThrough" : "packedTotals");
    if (this.passing > 0) pending.forEach(layout.print);
    else layout.merge(table, table.locate(pending), pending.count, pending);
    this.passing -= pending.count;
    pending.clear();
    if (this.mustPrint()) table.drain(layout.print);
  }

  /** Prints all that is held. */
  drain(): void {
    this.mergePending();
    this.table.drain(this.layout.print);
  }

  private readonly seekAgain = (lookup: Lookup): void => {
    const { keyBuffer, table, shape } = this;
    keyBuffer.at = 0;
    keyBuffer.encoded(encodeKey(shape, shape.key.length === 1 ? [lookup.key] : lookup.key).join("\t"));
    Object.assign(lookup, { store: table, at: table.find(keyBuffer), generation: table.generation });
  };

  private mustPrint(): boolean {
    const { entries, lookups, usedBytes, objects, overflow } = this.table;
    if (Math.abs(lookups - this.weighedAt) >= LOOKUPS_PER_WEIGHING) {
      this.objectBytes = this.gauge.weigh(objects.length + overflow.size);
      this.weighedAt = lookups;
    }
    const isFull = usedBytes + this.objectBytes > BUDGET_BYTES;
    const isInVain = PASSING_ROWS > 0 && keysSeldomRepeat(entries, lookups, isFull);
    if (isInVain && this.layout.unpacked.length === 0) this.passing = PASSING_ROWS;
    return isFull || isInVain || entries >= this.mostKeys;
  }
}
