import type { KeyedRows, Pause } from "../input/rows/totals-hooks.ts";
import type { Totals } from "../lines/codec/channels.ts";
import { compile, creatorOf } from "../lines/codec/compile.ts";
import { isOn, threshold } from "../tuning/fast-paths.ts";
import { Misuse } from "../values/misuse.ts";
import { BUDGET_BYTES, HeapGauge, keysSeldomRepeat, LOOKUPS_PER_WEIGHING } from "./budget.ts";
import { KeyCache } from "./key-cache.ts";
import { ObjectTotals } from "./object-totals.ts";
import { packings } from "./packed-accumulators.ts";
import type { TotalsOutput } from "./packed-layout.ts";
import { PackedTotals } from "./packed-totals.ts";

/** A key with more parts would need too many Maps in the cache. */
const MOST_CACHED_PARTS = 16;

export interface TotalsLimits {
  /** However little they weigh, the totals are printed at this many keys, and after this many look-ups. */
  mostKeys: number;
  mostLookups: number;
}

/**
 * Merges one channel's totals in a mapper or a reducer, and prints them when they outgrow their budget, or at the end.
 *
 * Keys get objects, in ObjectTotals. If all the channel's accumulators can be packed, only the first keys do, and later
 * look-ups go to PackedTotals. Either way a job may keep an accumulator for as long as it likes.
 */
export class TotalsTable<V> {
  isPacked = false;
  /** Counts down to the next call of `review`. */
  untilReview = 0;
  private reviewedLookups = 0;
  private printedAt = 0;
  private isDue = false;
  private readonly objects: ObjectTotals<V>;
  private readonly cache: KeyCache<V>;
  private readonly gauge = new HeapGauge();
  private readonly mostObjects: number;
  private packedTotals: PackedTotals<V> | undefined;

  constructor(
    private readonly channel: Totals<unknown[], V>,
    private readonly output: TotalsOutput,
    private readonly pause: Pause,
    private readonly limits: TotalsLimits,
  ) {
    const { shape, keyFields, accumulators } = channel;
    const packable = packings();
    const packs = isOn("packedTotals") && shape.values.every((kind) => packable.has(kind));
    const afterKeys = Math.min(threshold("packedTotals", "afterKeys"), 200_000 / accumulators);
    this.mostObjects = packs ? afterKeys : Number.POSITIVE_INFINITY;
    this.objects = new ObjectTotals(channel, creatorOf<V>(shape), () => this.afterInsert());
    this.cache = new KeyCache(keyFields, (key) => this.objects.insert(key));
    this.review();
  }

  get lookups(): number {
    return this.reviewedLookups - this.untilReview;
  }

  private get packed(): PackedTotals<V> {
    this.packedTotals ??= new PackedTotals(this.channel.shape, this.output, this.limits.mostKeys);
    return this.packedTotals;
  }

  /**
   * A function from a key's parts to its accumulators. For a key of one part it is:
   *
   *     (k0, extra) => {
   *       if (--table.untilReview <= 0) table.review();
   *       if (extra !== undefined || (typeof k0 === "object" && k0 !== null)) return table.findPlainly([k0], extra);
   *       if (table.isPacked) return packed(k0);
   *       if (k0 !== lastKey[0]) cache.step(0, k0);
   *       return lastPath[1];
   *     }
   *
   * A part that is an object, such as a list or a Fraction, can be compared only by its text.
   */
  finder(): (...key: unknown[]) => V {
    const { cache, channel } = this;
    const parts = channel.shape.key.map((_, i) => `k${i}`);
    const isUnusual = [
      "extra !== undefined",
      ...parts.map((part) => `(typeof ${part} === "object" && ${part} !== null)`),
    ];
    const isCached = isOn("keyCache") && parts.length <= MOST_CACHED_PARTS;
    const packed = Number.isFinite(this.mostObjects) ? this.packed.finder() : undefined;
    return compile(
      `(${[...parts, "extra"]}) => {
        if (--table.untilReview <= 0) table.review();
        if (${isUnusual.join(" || ")}) return table.findPlainly([${parts}], extra);
        ${packed ? `if (table.isPacked) return packed(${parts});` : ""}
        ${isCached ? cache.lookup() : `return table.findPlainly([${parts}]);`}
      }`,
      { table: this, packed, cache, lastKey: cache.lastKey, lastPath: cache.lastPath },
    );
  }

  findPlainly(parts: unknown[], extra?: unknown): V {
    if (extra === undefined) return this.objects.find(parts);
    const [name = "total"] = this.channel.shape.names;
    throw new Misuse(
      `An emitter of totals takes only the key, which has ${parts.length} ${parts.length === 1 ? "part" : "parts"} here, but got more. ` +
        `It gives the key's accumulators: write totalsOf(key)${typeof name === "string" ? `.${name}` : "[0]"}.add(value).`,
    );
  }

  /** Adds whole columns of a batch. Returns the first row that it did not take. */
  takeRows(rows: KeyedRows, from: number, to: number): number {
    const row = this.packed.takeRows(rows, from, to);
    this.untilReview -= row - from;
    if (this.untilReview <= 0) this.review();
    return row;
  }

  /** Decides whether the totals are due to be printed, and when to look again. */
  review(): void {
    const { objects, limits, lookups } = this;
    const since = lookups - this.printedAt;
    const objectCount = this.isPacked ? 0 : objects.size * this.channel.accumulators;
    const isFull = this.gauge.weigh(objectCount) > BUDGET_BYTES;
    if (isFull || since >= limits.mostLookups || keysSeldomRepeat(objects.size, since, isFull)) this.fallDue();
    this.untilReview = Math.max(Math.ceil(Math.min(LOOKUPS_PER_WEIGHING, limits.mostLookups - since)), 1);
    this.reviewedLookups = lookups + this.untilReview;
  }

  /** Called between two rows, so that no accumulator is printed while the job is in the middle of using it. */
  drainIfDue(): void {
    if (this.isDue) this.drain(false);
  }

  drain(isEnd: boolean): void {
    this.objects.drain(this.output, isEnd);
    this.cache.clear();
    this.packedTotals?.drain();
    this.printedAt = this.lookups;
    this.isDue = false;
  }

  private afterInsert(): void {
    const { size, keyLength } = this.objects;
    // A long key counts as several.
    this.isPacked ||= size + keyLength / 64 >= this.mostObjects;
    const leastBytes = 2 * keyLength + size * (64 + 48 * this.channel.accumulators);
    if (size >= this.limits.mostKeys || leastBytes > BUDGET_BYTES) this.fallDue();
  }

  private fallDue(): void {
    this.isDue = true;
    this.pause.due = true;
  }
}
