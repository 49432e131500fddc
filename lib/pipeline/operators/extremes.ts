// The accumulators behind agg.min, max, minBy and maxBy, for values of any type.

import type { Accumulator } from "../../lines/codec/channels.ts";
import { asShuffled, compareValues, decodeValue, encodeValue, SEPARATOR } from "../rows/values.ts";

/** The least `by`, and of the values that came with it the least. */
export class Least implements Accumulator {
  by: unknown = null;
  value: unknown = null;
  protected readonly direction: number = 1;

  /** `by` is never null. */
  add(by: unknown, value: unknown): void {
    if (this.by !== null && this.direction * (compareValues(by, this.by) || compareValues(value, this.value)) >= 0)
      return;
    this.by = asShuffled(by);
    this.value = asShuffled(value);
  }

  save(): string {
    return encodeValue(this.by) + (this.value === null ? "" : SEPARATOR + encodeValue(this.value));
  }

  merge(saved: string): void {
    const [by, value = null] = saved.split(SEPARATOR).map(decodeValue);
    if (by !== null) this.add(by, value);
  }
}

export class Greatest extends Least {
  protected override readonly direction = -1;
}
