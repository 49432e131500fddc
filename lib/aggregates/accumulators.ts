import type { Accumulator } from "../lines/codec/channels.ts";
import { field } from "../lines/codec/fields.ts";
import { finite } from "../values/decimal.ts";
import type { Fraction } from "../values/fraction.ts";
import { wrongValue } from "../values/misuse.ts";
import { doubleOperand, isMissing, LibraryAccumulator } from "./library-accumulator.ts";

/** A whole number. `add()` counts one. */
export class Count extends LibraryAccumulator implements Accumulator {
  value = 0;

  add(count = 1, ...extra: []): void {
    this.value += Number.isInteger(count) && extra.length === 0 ? count : wholeOperand(count, extra);
  }

  save(): string {
    if (Number.isSafeInteger(this.value)) return String(this.value);
    throw new RangeError(`A Count holds whole numbers below 2^53, not ${this.value}. Use a Sum.`);
  }

  merge(saved: string): void {
    this.value += field.number.read(saved);
  }
}

/** A condition counts as 1 or 0. */
export function wholeOperand(count: unknown, extra: readonly unknown[]): number {
  if (count !== "" && isMissing(count, extra)) return 0;
  if (Number.isInteger(count) || typeof count === "boolean") return Number(count);
  throw wrongValue("A Count adds whole numbers", count, "Call add() to count a row, or use a Sum or a DistinctCount.");
}

/** The least value; Infinity until there is one. */
export class Min extends LibraryAccumulator implements Accumulator {
  value = Number.POSITIVE_INFINITY;

  add(value: number | Fraction | null, ...extra: []): void {
    const given = typeof value === "number" && extra.length === 0 ? value : doubleOperand(value, extra);
    if (given !== undefined && !(given >= this.value)) this.value = finite(given);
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

  override add(value: number | Fraction | null, ...extra: []): void {
    const given = typeof value === "number" && extra.length === 0 ? value : doubleOperand(value, extra);
    if (given !== undefined && !(given <= this.value)) this.value = finite(given);
  }
}
