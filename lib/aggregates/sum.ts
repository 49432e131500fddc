import type { Accumulator } from "../lines/codec/channels.ts";
import { field } from "../lines/codec/fields.ts";
import { entered, isOn } from "../tuning/fast-paths.ts";
import { formatScaled, POWERS_OF_TEN } from "../values/decimal.ts";
import { Fraction, loadFraction, saveFraction } from "../values/fraction.ts";
import { exactOperand, LibraryAccumulator } from "./library-accumulator.ts";

const COARSE = 1e4;
const FINE_PER_COARSE = 1e14;
const FINE_PLACES = 18;
/** Below this, one more addition still leaves a whole number that a double holds exactly. */
export const ROOMY = 2 ** 51;
/** Smaller values are added in doubles. */
const LARGE = isOn("sumsInDoubles") ? 1e11 : 0;

// A value of up to 15 significant digits is cut into two whole numbers, which doubles add exactly and with no
// allocation: coarse units of 10^−4, and what remains in fine units of 10^−18.

export function coarseOf(value: number): number {
  return Math.floor(value * COARSE + 0.5);
}

/** NaN for a value that cannot be cut so. */
export function fineOf(value: number, coarse: number): number {
  if (!(Math.abs(value) < LARGE)) return Number.NaN;
  if ((value | 0) === value) return 0;
  // Most values have at most eight places and fifteen digits, which one division proves.
  const digits = Math.floor(value * 1e8 + 0.5);
  if (digits / 1e8 === value && Math.abs(digits) < 1e15) return (digits - coarse * 1e4) * 1e10;
  return coarse / COARSE === value ? 0 : finerOf(value, coarse);
}

function finerOf(value: number, coarse: number): number {
  const places = placesOf15Digits(Math.abs(value));
  const digits = Math.floor(value * POWERS_OF_TEN[places] + 0.5);
  // The division is correctly rounded, so equality proves that these digits are the decimal that the value prints as.
  if (digits / POWERS_OF_TEN[places] !== value) return Number.NaN;
  return (digits - coarse * POWERS_OF_TEN[places - 4]) * POWERS_OF_TEN[FINE_PLACES - places];
}

/** The fewest places, of 4, 6 and 8, at which both parts together are a safe whole number. 0 if there are none. */
export function shortPlaces(coarse: number, fine: number): number {
  if (fine === 0) return 4;
  const places = Number.isInteger(fine / 1e12) ? 6 : Number.isInteger(fine / 1e10) ? 8 : 0;
  return places > 0 && Math.abs(coarse) * POWERS_OF_TEN[places - 4] < ROOMY ? places : 0;
}

export function unitsAt(places: number, coarse: number, fine: number): number {
  return coarse * POWERS_OF_TEN[places - 4] + fine / POWERS_OF_TEN[FINE_PLACES - places];
}

/** An exact sum: 0.1 + 0.2 is 0.3, in any order. Only long values, Fractions and overflow go through BigInt. */
export class Sum extends LibraryAccumulator implements Accumulator {
  private coarse = 0;
  private fine = 0;
  private rest: Fraction | undefined = undefined;

  add(value: number | Fraction | null, ...extra: []): void {
    // Kept short, so that V8 has room to inline it into a mapper.
    const coarse = typeof value === "number" && extra.length === 0 ? Math.floor(value * COARSE + 0.5) : Number.NaN;
    if (coarse / COARSE === value && Math.abs(value) < LARGE) this.coarse += coarse;
    else this.addFiner(typeof value === "number" && extra.length === 0 ? value : exactOperand(value, extra));
    if (Math.abs(this.coarse) > ROOMY) this.makeRoom();
  }

  /** @internal */
  addParts(coarse: number, fine: number): void {
    this.coarse += coarse;
    this.fine += fine;
    if (Math.abs(this.coarse) > ROOMY || Math.abs(this.fine) > ROOMY) this.makeRoom();
  }

  get value(): Fraction {
    return this.shortValue() ?? withUsualDenominator(this.longValue());
  }

  save(): string {
    return this.shortValue()?.toString() ?? saveFraction(this.longValue());
  }

  merge(saved: string): void {
    // A long sum keeps all its digits, and may lie beyond what a double can hold.
    const exact = saved.length > 15 || saved[0] === "(" ? loadFraction(saved) : undefined;
    if (exact === undefined) this.add(field.number.read(saved));
    else this.addExact(exact);
  }

  /** The value with no BigInt, if it has up to 13 digits and 8 places. */
  private shortValue(): Fraction | undefined {
    if (this.rest !== undefined) return undefined;
    if (this.coarse !== 0) entered("sumsInDoubles");
    if (this.fine !== 0) this.makeRoom();
    const { coarse, fine } = this;
    const places = shortPlaces(coarse, fine);
    const units = unitsAt(places, coarse, fine);
    if (fine === 0 && Number.isInteger(coarse / COARSE) && Math.abs(coarse) < 1e15) return Fraction.of(coarse / COARSE);
    return places > 0 && Math.abs(units) < 1e13 ? Fraction.of(units).dividedBy(POWERS_OF_TEN[places]) : undefined;
  }

  private longValue(): Fraction {
    const units = BigInt(this.coarse) * BigInt(FINE_PER_COARSE) + BigInt(this.fine);
    const held = Fraction.of(units).dividedBy(10n ** BigInt(FINE_PLACES));
    return this.rest === undefined ? held : held.plus(this.rest);
  }

  private addFiner(value: number | Fraction | undefined): void {
    const coarse = typeof value === "number" ? coarseOf(value) : Number.NaN;
    const fine = typeof value === "number" && Math.abs(value) < LARGE ? finerOf(value, coarse) : Number.NaN;
    if (!Number.isNaN(fine)) this.addParts(coarse, fine);
    else if (value !== undefined) this.addExact(value);
  }

  private addExact(value: number | string | Fraction): void {
    this.rest = Fraction.of(value).plus(this.rest ?? 0n);
  }

  private makeRoom(): void {
    const carried = Math.trunc(this.fine / FINE_PER_COARSE);
    this.coarse += carried;
    this.fine -= carried * FINE_PER_COARSE;
    if (Math.abs(this.coarse) <= ROOMY) return;
    this.addExact(formatScaled(BigInt(this.coarse), 4));
    this.coarse = 0;
  }
}

/**
 * `toString` cuts a quotient such as a mean off after a number of digits that depends on its denominator. So a sum's
 * denominator must depend on its value alone, and not on how it was added up. Reading its saved text back ensures that.
 */
function withUsualDenominator(sum: Fraction): Fraction {
  const saved = saveFraction(sum);
  const [whole, places = ""] = saved.split(".");
  const lowest = loadFraction(saved) ?? sum;
  if (places === "" || saved.length > 15 || Math.abs(Number(whole)) >= 1e11) return lowest;
  const scale = 10n ** BigInt([4, 6, 8].find((usual) => usual >= places.length) ?? FINE_PLACES);
  return Fraction.of(lowest.times(scale).floor()).dividedBy(scale);
}

/** The decimal places that show 15 significant digits, kept within 4…18. */
function placesOf15Digits(size: number): number {
  if (size < 100 && size >= 1) return size < 10 ? 14 : 13;
  let places = FINE_PLACES;
  while (places > 4 && size * POWERS_OF_TEN[places] >= 1e15) places--;
  return places;
}

/** An exact mean. */
export class Mean extends LibraryAccumulator implements Accumulator {
  count = 0;
  readonly sum = new Sum();

  add(value: number | Fraction | null, ...extra: []): void {
    const given = typeof value === "number" && extra.length === 0 ? value : exactOperand(value, extra);
    if (given === undefined) return;
    this.sum.add(given);
    this.count++;
  }

  /** Undefined when no value was added. */
  get value(): Fraction | undefined {
    return this.count === 0 ? undefined : this.sum.value.dividedBy(this.count);
  }

  save(): string {
    return `${this.sum.save()}/${this.count}`;
  }

  merge(saved: string): void {
    const slash = saved.lastIndexOf("/");
    const count = field.number.read(slash < 0 ? "" : saved.slice(slash + 1));
    this.sum.merge(saved.slice(0, slash));
    this.count += count;
  }
}
