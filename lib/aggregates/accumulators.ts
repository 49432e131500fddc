import type { Accumulator } from "../lines/channels.ts";
import { field } from "../lines/fields.ts";
import { finite } from "../values/decimal.ts";

export class Count implements Accumulator {
  value = 0;

  add(count = 1): void {
    this.value += count;
  }

  save(): string {
    if (Number.isSafeInteger(this.value)) return String(this.value);
    throw new RangeError(`A Count holds whole numbers below 2^53, not ${this.value}. Use a Sum.`);
  }

  merge(saved: string): void {
    this.value += field.number.read(saved);
  }
}

/** The least value; Infinity until there is one. */
export class Min implements Accumulator {
  value = Number.POSITIVE_INFINITY;

  add(value: number): void {
    if (!(value >= this.value)) this.value = finite(value);
  }

  save(): string {
    return Number.isFinite(this.value) ? String(this.value) : "";
  }

  merge(saved: string): void {
    if (saved !== "") this.add(field.number.read(saved));
  }
}

/** The greatest value; −Infinity until there is one. */
export class Max extends Min {
  override value = Number.NEGATIVE_INFINITY;

  override add(value: number): void {
    if (!(value <= this.value)) this.value = finite(value);
  }
}
