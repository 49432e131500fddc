import type { Accumulator } from "../lines/codec/channels.ts";
import { field } from "../lines/codec/fields.ts";
import { finite, POWERS_OF_TEN } from "../values/decimal.ts";
import { Fraction } from "../values/fraction.ts";
import { Misuse, wrongValue } from "../values/misuse.ts";
import { doubleOperand, LibraryAccumulator } from "./library-accumulator.ts";

/**
 * Quantiles within 0.5% of their true value. It counts the values rounded to three significant digits: DDSketch's
 * guarantee, with buckets that people can read. None is ever collapsed, so any order of merging gives the same counts.
 */
export class Quantiles extends LibraryAccumulator implements Accumulator {
  /** @internal */
  static readonly grows = true;
  count = 0;
  private readonly buckets = new Map<number, number>();

  add(value: number | Fraction | null, ...extra: []): void {
    const given = typeof value === "number" && extra.length === 0 ? finite(value) : doubleOperand(value, extra);
    if (given !== undefined) this.addMany(rounded(given), 1);
  }

  /** The least value that this share of them, from 0 to 1, do not exceed. Undefined when there are none. */
  at(share: number): number | undefined {
    if (!(share >= 0 && share <= 1)) throw wrongValue("A quantile is from 0 to 1", share, "The median is at(0.5).");
    const rank = Fraction.of(share).times(this.count);
    let seen = 0;
    for (const value of this.values()) {
      seen += this.buckets.get(value) ?? 0;
      if (rank.compare(seen) <= 0) return value;
    }
    return undefined;
  }

  /** @internal The other accumulators have one, and undefined would print as an empty cell. */
  get value(): never {
    throw new Misuse("Quantiles has no one value. Ask for one with at(), as in at(0.5) for the median.");
  }

  /** `value:count`, from the least value up. */
  save(): string {
    return Array.from(this.values(), (value) => `${value}:${this.buckets.get(value)}`).join(" ");
  }

  merge(saved: string): void {
    for (const bucket of saved === "" ? [] : saved.split(" ")) {
      const [value, count = ""] = bucket.split(":");
      this.addMany(field.number.read(value), field.number.read(count));
    }
  }

  private addMany(value: number, count: number): void {
    this.count += count;
    this.buckets.set(value, (this.buckets.get(value) ?? 0) + count);
  }

  private values(): Float64Array {
    return Float64Array.from(this.buckets.keys()).sort();
  }
}

function rounded(value: number): number {
  const size = Math.abs(value);
  // Rounding the very largest numbers up would overflow.
  if (size < 1e-9 || size >= 1e12) return Math.sign(value) * Math.min(Number(size.toPrecision(3)), 1.79e308);
  let places = 0;
  if (size >= 100) {
    while (size >= POWERS_OF_TEN[places + 3]) places++;
    return Math.sign(value) * Math.round(size / POWERS_OF_TEN[places]) * POWERS_OF_TEN[places];
  }
  while (size * POWERS_OF_TEN[places] < 100) places++;
  return (Math.sign(value) * Math.round(size * POWERS_OF_TEN[places])) / POWERS_OF_TEN[places];
}
