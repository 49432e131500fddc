import { FewKeys } from "../aggregates/few-keys.ts";
import { PackedTable } from "../aggregates/packed-table.ts";
import { PendingRows } from "../aggregates/pending-rows.ts";
import type { KeyedRows, Pause } from "../input/rows/sink.ts";
import type { Totals } from "../lines/channels.ts";
import { compile, writing } from "../lines/compile.ts";
import { LineBuffer } from "../lines/line-buffer.ts";
import type { LineOutput } from "./output.ts";
import { creatorOf, type Layout, layoutOf } from "./packed-layout.ts";

/** Beyond this many keys, objects no longer stay in the processor's cache, and totals are packed. */
const FEW_KEYS = 2048;
/** The same for a job's own accumulators, which stay objects in any case. */
const FEW_OWN_KEYS = 16_384;
/** A key with more parts would need too many Maps, and is packed from the start. */
const FEW_PARTS = 16;
/** A task on a cluster is given a heap that fits its container, and the table follows that. */
const HEAP_MEGABYTES = Number(/--max-old-space-size=(\d+)/.exec(process.execArgv.join(" "))?.[1] ?? 1024);
const BUDGET_BYTES = Math.min(128, HEAP_MEGABYTES / 8) * 1024 * 1024;
/** Rows wait until they are this many, or their keys this long. */
const PENDING = { rows: 240, bytes: 64 * 1024, most: 16_384 };
/** By this many keys it shows whether they repeat. */
const TRIAL_KEYS = 64 * 1024;
/** How many rows pass straight on before merging gets another trial. */
const PASSING_ROWS = 64 * TRIAL_KEYS;

/**
 * Merges one channel's totals in a mapper, and prints them between two rows when it is full, or at the end.
 *
 * The first keys get objects. With more, each look-up gets fresh cells among the pending rows, which are merged into a
 * packed table some hundreds at a time, or printed if keys do not repeat. A job's own accumulators cannot be moved so,
 * and are sought in the table at once.
 */
export class TotalsTable<K extends unknown[], V> {
  isDue = false;
  isPacked: boolean;
  wasUsed = false;
  private readonly few: FewKeys<V>;
  private readonly layout: Layout;
  private readonly pending: PendingRows;
  private readonly packed: PackedTable;
  private printsAll = false;
  private passing = 0;
  private rows = 0;
  private leastHeap = Number.POSITIVE_INFINITY;
  private ownBytes = 0;
  private weighedAt = 0;

  /** However little they weigh, the totals are printed at `limit` keys, and after `mostRows` look-ups. */
  constructor(
    private readonly channel: Totals<K, V>,
    private readonly output: LineOutput,
    private readonly pause: Pause,
    private readonly limit = Number.POSITIVE_INFINITY,
    private readonly mostRows = Number.POSITIVE_INFINITY,
  ) {
    this.isPacked = channel.keyFields > FEW_PARTS;
    this.layout = layoutOf(channel.shape, output);
    const { empty, own } = this.layout;
    this.pending = new PendingRows(empty.length);
    this.packed = new PackedTable(empty, own);
    const mostFew = Math.min(own.length > 0 ? FEW_OWN_KEYS : FEW_KEYS, 200_000 / channel.accumulators);
    this.few = new FewKeys(channel.keyFields, creatorOf<V>(channel.shape), () => {
      this.isPacked = this.few.size >= mostFew;
      if (this.isPacked || this.few.size >= limit) this.fallDue(true);
    });
  }

  /** A function from a key's parts to its accumulators. */
  finder(): (...key: K) => V {
    const { few, layout, pending } = this;
    const fields = this.channel.shape.key;
    const parts = fields.map((_, i) => `k${i}`);
    const write = writing(fields, (i) => parts[i]);
    const fills = [...layout.empty].map((value, i) => `cells[at + ${i}] = ${value};`).join(" ");
    const lookUp = (body: string, more: object) =>
      compile(`(${parts}) => { ${body} return ${layout.handles}; }`, { table: this, fields, ...layout.scope, ...more });
    const direct = lookUp(
      `buffer.at = 0; ${write} const at = store.find(buffer); if (store.lookups % ${PENDING.rows} === 0) table.fallDue(false);`,
      { store: this.packed, buffer: new LineBuffer(256) },
    );
    // Pending rows are merged only between two rows of the input, so one with very many look-ups goes to the table itself.
    const deferred = lookUp(
      `if (store.count >= ${PENDING.most}) return direct(${parts});
       buffer.at = store.next; ${write} const at = store.add(); const { cells } = store; ${fills}
       if (store.count >= ${PENDING.rows} || store.next >= ${PENDING.bytes}) table.fallDue(false);`,
      { store: pending, buffer: pending.keys, direct },
    );
    const packed = layout.own.length > 0 ? direct : deferred;
    const scope = { table: this, packed, few, lastKey: few.lastKey, lastPath: few.lastPath };
    const counting = Number.isFinite(this.mostRows) ? "table.countRows(1);" : "";
    return compile(`(${parts}) => { ${counting} if (table.isPacked) return packed(${parts}); ${few.lookup()} }`, scope);
  }

  /** See TakesKeyedRows. It is called between rows. */
  takeRows(rows: KeyedRows, from: number, to: number): number {
    const { pending, packed, layout } = this;
    if (pending.count > 0) this.drain(false);
    pending.keys.at = 0;
    pending.reserve(to - from);
    const row = rows.writeKeys(from, to, pending.keys, pending.bounds);
    pending.count = row - from;
    pending.next = (pending.keys.at + 3) & ~3;
    const passes = this.passing > 0;
    layout.addColumns(
      passes ? pending : packed,
      passes ? pending.standAlone(layout.empty) : packed.locate(pending),
      row - from,
      rows.numbers,
      from,
    );
    if (!passes) pending.clear();
    this.countRows(row - from);
    this.fallDue(false);
    return row;
  }

  countRows(count: number): void {
    this.rows += count;
    if (this.rows < this.mostRows) return;
    this.rows = 0;
    this.fallDue(true);
  }

  /** Called between rows. It prints everything only if that is due, or at the end. */
  drain(isEnd: boolean): void {
    const { output, channel, layout, pending, packed } = this;
    this.wasUsed ||= this.few.size + pending.count + packed.entries > 0;
    if (this.few.size > 0 && (this.printsAll || isEnd))
      this.few.drain((key, value) => output.write(channel.write(key as K, value)));
    if (this.passing > 0) pending.forEach(layout.print);
    else packed.absorb(pending, layout.merge);
    this.passing -= pending.count;
    pending.clear();
    if (this.mustPrint() || this.printsAll || isEnd) packed.drain(layout.print);
    this.isDue = false;
    this.printsAll = false;
  }

  fallDue(printsAll: boolean): void {
    this.printsAll ||= printsAll;
    this.isDue = true;
    this.pause.due = true;
  }

  /** Where keys seldom come back, a large table merges little and costs much. */
  private mustPrint(): boolean {
    const { entries, lookups, usedBytes } = this.packed;
    const isFull = usedBytes + this.weighObjects() > BUDGET_BYTES;
    const seldom = entries >= TRIAL_KEYS && lookups < entries * (isFull ? 1.25 : 1.01);
    if (seldom && this.layout.own.length === 0) this.passing = PASSING_ROWS;
    return isFull || seldom || entries >= this.limit;
  }

  /** What a job's own accumulators weigh shows only in the heap, which is slow to ask. */
  private weighObjects(): number {
    const { objects, overflow, lookups } = this.packed;
    const count = objects.length + overflow.size;
    if (count > 0 && Math.abs(lookups - this.weighedAt) >= 8192) {
      const used = process.memoryUsage().heapUsed;
      this.weighedAt = lookups;
      this.leastHeap = Math.min(this.leastHeap, used);
      this.ownBytes = used - this.leastHeap;
    }
    // The heap also holds the garbage of earlier tables, so no object is taken to weigh more than 4 kB.
    return Math.min(this.ownBytes, 4096 * count);
  }
}
