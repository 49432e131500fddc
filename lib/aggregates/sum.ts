import type { Accumulator } from "../lines/channels.ts";
import { field } from "../lines/fields.ts";
import { POWERS_OF_TEN, spellScaled } from "../values/decimal.ts";
import { Fraction } from "../values/fraction.ts";

const COARSE = 1e4;
const FINE_PER_COARSE = 1e14;
const FINE_PLACES = 18;
/** Below this, one more addition still leaves a whole number that a double holds exactly. */
const ROOMY = 2 ** 52;

/**
 * An exact decimal sum: 0.1 + 0.2 is 0.3, in any order.
 *
 * A value of up to 15 significant digits is cut into two whole numbers, which doubles add exactly and with no
 * allocation. Only other values, and overflow, go through BigInt.
 */
export class Sum implements Accumulator {
  /** In units of 10^−4. */
  private coarse = 0;
  /** In units of 10^−18. */
  private fine = 0;
  private rest: Fraction | undefined = undefined;

  add(value: number | Fraction): void {
    if (typeof value !== "number") {
      this.addExact(value);
      return;
    }
    const coarse = Math.floor(value * COARSE + 0.5);
    if (Math.abs(value) < 1e11 && coarse / COARSE === value) this.coarse += coarse;
    else this.addFine(value, coarse);
    if (Math.abs(this.coarse) > ROOMY) this.spill();
  }

  get value(): Fraction {
    const held =
      this.fine === 0
        ? Fraction.of(this.coarse).dividedBy(COARSE)
        : Fraction.of(BigInt(this.coarse) * BigInt(FINE_PER_COARSE) + BigInt(this.fine)).dividedBy(10n ** 18n);
    return this.rest === undefined ? held : held.plus(this.rest);
  }

  save(): string {
    const short = this.fine === 0 && this.rest === undefined && Math.abs(this.coarse) < 1e15;
    return short ? String(this.coarse / COARSE) : this.value.toString();
  }

  merge(saved: string): void {
    // A long sum keeps all its digits, and may lie beyond what a double can hold.
    if (saved.length > 15 && /^-?\d+(\.\d+)?$/.test(saved)) this.addExact(saved);
    else this.add(field.number.read(saved));
  }

  private addFine(value: number, coarse: number): void {
    const size = Math.abs(value);
    const places = placesOf15Digits(size);
    const digits = Math.floor(value * POWERS_OF_TEN[places] + 0.5);
    // The division is correctly rounded, so equality proves that these digits are the value's decimal spelling.
    if (digits / POWERS_OF_TEN[places] === value && size < 1e11) {
      this.coarse += coarse;
      this.fine += (digits - coarse * POWERS_OF_TEN[places - 4]) * POWERS_OF_TEN[FINE_PLACES - places];
      if (Math.abs(this.fine) > ROOMY) this.carry();
    } else {
      this.addExact(value);
    }
  }

  private spill(): void {
    this.addExact(spellScaled(BigInt(this.coarse), 4));
    this.coarse = 0;
  }

  private addExact(value: number | string | Fraction): void {
    this.rest = Fraction.of(value).plus(this.rest ?? 0n);
  }

  private carry(): void {
    const carried = Math.trunc(this.fine / FINE_PER_COARSE);
    this.coarse += carried;
    this.fine -= carried * FINE_PER_COARSE;
  }
}

/** The decimal places that show 15 significant digits, kept within 4…18. */
function placesOf15Digits(size: number): number {
  if (size < 100 && size >= 1) return size < 10 ? 14 : 13;
  let places = FINE_PLACES;
  while (places > 4 && size * POWERS_OF_TEN[places] >= 1e15) places--;
  return places;
}

/** An exact mean. */
export class Mean implements Accumulator {
  count = 0;
  readonly sum = new Sum();

  add(value: number | Fraction): void {
    this.count++;
    this.sum.add(value);
  }

  /** Undefined when no value was added. */
  get value(): Fraction | undefined {
    return this.count === 0 ? undefined : this.sum.value.dividedBy(this.count);
  }

  save(): string {
    return `${this.sum.save()}/${this.count}`;
  }

  merge(saved: string): void {
    const [sum, count = ""] = saved.split("/");
    this.sum.merge(sum);
    this.count += field.number.read(count);
  }
}
