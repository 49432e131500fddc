import { FewKeys } from "../aggregates/few-keys.ts";
import { PackedTable } from "../aggregates/packed-table.ts";
import type { Pause } from "../input/rows/sink.ts";
import type { Totals } from "../lines/channels.ts";
import { compile, writing } from "../lines/compile.ts";
import { LineBuffer } from "../lines/line-buffer.ts";
import type { LineOutput } from "./output.ts";
import { creatorOf, type Layout, layoutOf } from "./packed-layout.ts";

/** Beyond this many keys, objects no longer stay in the processor's cache, and totals are packed. */
const FEW_KEYS = Number(process.env.FEW ?? 8192);
const BUDGET_BYTES = 128 * 1024 * 1024;
/** So many new keys pass between two looks at the table's size. It is also all that is held while rows pass on. */
const STRETCH = 2048;
/** By this many keys it shows whether they repeat. */
const TRIAL_KEYS = 128 * 1024;
/** How many stretches pass straight on before merging gets another trial. */
const PASSING_STRETCHES = 2000;

/** Merges one channel's totals in a mapper, and prints them between two rows when it is full, or at the end. */
export class TotalsTable<K extends unknown[], V> {
  isDue = false;
  /** Undefined while keys are few. */
  packed: PackedTable | undefined;
  /** Tables that filled up within one row. Its handles may still point into them. */
  private readonly full: PackedTable[] = [];
  private readonly few: FewKeys<V>;
  private readonly layout: Layout;
  private readonly key = new LineBuffer(256);
  /** The number of entries at which `look` is called next. */
  nextLook = 0;
  private passing = 0;
  private leastHeap = Number.POSITIVE_INFINITY;

  /** `limit` is a number of keys, which takes the place of the budget in bytes. */
  constructor(
    private readonly channel: Totals<K, V>,
    private readonly output: LineOutput,
    private readonly pause: Pause,
    private readonly limit = Number.POSITIVE_INFINITY,
  ) {
    this.layout = layoutOf(channel.shape, output);
    const mostFew = Math.min(limit, FEW_KEYS, 1 + 100_000 / channel.accumulators);
    this.few = new FewKeys(channel.keyFields, creatorOf<V>(channel.shape), () => {
      // A row that never ends must not fill the heap, so the very next key is packed.
      if (this.few.size >= mostFew && limit > mostFew) this.packed = this.newTable(0);
      if (this.few.size >= mostFew) this.fallDue();
    });
  }

  emitter() {
    const { few, key, layout } = this;
    const fields = this.channel.shape.key;
    const parts = fields.map((_, i) => `k${i}`);
    const packed = compile(
      `(${parts}) => {
        buffer.at = 0;
        ${writing(fields, (i) => parts[i])}
        let store = table.packed;
        let at = store.find(buffer);
        if (at < 0 || store.entries >= table.nextLook) {
          at = table.look(at);
          store = table.packed;
        }
        return ${layout.handles};
      }`,
      { table: this, buffer: key, fields, ...layout.scope },
    );
    const scope = { table: this, packed, few, lastKey: few.lastKey, lastPath: few.lastPath };
    const find = compile<(...key: K) => V>(
      `(${parts}) => { if (table.packed !== undefined) return packed(${parts}); ${few.lookup()} }`,
      scope,
    );
    return Object.assign(find, { flush: () => this.fallDue() });
  }

  drain(): void {
    const { output, channel, layout } = this;
    this.isDue = false;
    if (this.few.size > 0) this.few.drain((key, value) => output.write(channel.write(key as K, value)));
    if (this.passing > 0) this.passing--;
    for (const table of this.full.splice(0)) table.drain(layout.print);
    this.packed?.drain(layout.print);
    this.nextLook = 0;
  }

  /** Decides, now and then, whether to go on merging. Returns the cell of the key at hand, for which it makes room. */
  look(cell: number): number {
    const table = this.packed as PackedTable;
    const { entries, repeated } = table;
    this.nextLook = Math.min(entries + STRETCH, this.limit) + (entries >= this.limit ? STRETCH : 0);
    const isFull = table.usedBytes + this.heapGrowth(table) > BUDGET_BYTES;
    // Where keys seldom come back, a large table merges little and costs much.
    if ((entries >= TRIAL_KEYS && repeated < entries / 100) || (isFull && repeated < entries / 8))
      this.passing = PASSING_STRETCHES;
    if (cell < 0 || isFull || entries >= this.limit || (this.passing > 0 && entries >= STRETCH)) this.fallDue();
    if (cell >= 0) return cell;
    this.full.push(table);
    this.packed = this.newTable(this.key.at);
    return this.packed.find(this.key);
  }

  private newTable(keyBytes: number): PackedTable {
    const { empty, own } = this.layout;
    return new PackedTable(Math.max(BUDGET_BYTES + (1 << 20), 2 * keyBytes + empty.byteLength), empty, own);
  }

  /** What a job's own accumulators weigh shows only in the heap. */
  private heapGrowth({ objects, overflow }: PackedTable): number {
    if (objects.length + overflow.size === 0) return 0;
    const used = process.memoryUsage().heapUsed;
    this.leastHeap = Math.min(this.leastHeap, used);
    // The heap also holds the garbage of earlier tables, so no object is taken to weigh more than 4 kB.
    return Math.min(used - this.leastHeap, 4096 * (objects.length + overflow.size));
  }

  private fallDue(): void {
    this.isDue = true;
    this.pause.due = true;
  }
}
