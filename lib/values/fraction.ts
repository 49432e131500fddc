import { finite, formatScaled, formatUnits, POWERS_OF_TEN, plainDecimal, scaledInteger } from "./decimal.ts";
import { expectOneArgument, wrongValue } from "./misuse.ts";
import { warnOnce } from "./warnings.ts";

type Exact = Fraction | number | bigint;

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,4})?$/;

let hasWarned = false;

/** An exact rational number, for results that must not depend on rounding along the way. */
export class Fraction {
  /**
   * The bottom is positive, and the pair need not be in lowest terms. Both are numbers while they are safe integers,
   * since BigInt would be most of a reducer's work.
   */
  private constructor(
    private readonly top: number | bigint,
    private readonly bottom: number | bigint,
  ) {}

  get numerator(): bigint {
    return BigInt(this.top);
  }

  get denominator(): bigint {
    return BigInt(this.bottom);
  }

  /** A number is taken as the decimal that it prints as, so `Fraction.of(0.1)` is one tenth. */
  static of(value: Exact | string, ...extra: []): Fraction {
    if (extra.length > 0) expectOneArgument("Fraction.of", extra, "For a third, write Fraction.of(1).dividedBy(3).");
    if (value instanceof Fraction) return value;
    if (typeof value === "bigint") return new Fraction(value, 1n);
    if (typeof value === "number" && Number.isSafeInteger(value)) return new Fraction(value, 1);
    const text = typeof value === "string" ? value.trim().toLowerCase() : String(finite(value));
    if (!DECIMAL.test(text)) throw wrongValue("Expected a number", value, "Leave such rows out, or use column.number.");
    const [units, places] = scaledInteger(text);
    return new Fraction(units, 10n ** BigInt(places));
  }

  plus(other: Exact): Fraction {
    const { numerator, denominator } = Fraction.of(other);
    const shared = greatestCommonDivisor(this.denominator, denominator);
    return new Fraction(
      this.numerator * (denominator / shared) + numerator * (this.denominator / shared),
      this.denominator * (denominator / shared),
    );
  }

  minus(other: Exact): Fraction {
    return this.plus(Fraction.of(other).times(-1n));
  }

  times(other: Exact): Fraction {
    const { numerator, denominator } = Fraction.of(other);
    return new Fraction(this.numerator * numerator, this.denominator * denominator);
  }

  dividedBy(other: Exact): Fraction {
    const { top, bottom } = this;
    if (typeof other === "number" && typeof bottom === "number" && other > 0 && Number.isInteger(other)) {
      if (Number.isSafeInteger(bottom * other)) return new Fraction(top, bottom * other);
    }
    const { numerator, denominator } = Fraction.of(other);
    if (numerator === 0n) throw new RangeError("Division by zero");
    const sign = numerator < 0n ? -1n : 1n;
    return new Fraction(this.numerator * denominator * sign, this.denominator * numerator * sign);
  }

  /** −1, 0 or 1 as this is less than, equal to or greater than the other. */
  compare(other: Exact): number {
    const { numerator, denominator } = Fraction.of(other);
    const difference = this.numerator * denominator - numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  floor(): bigint {
    const quotient = this.numerator / this.denominator;
    return quotient * this.denominator > this.numerator ? quotient - 1n : quotient;
  }

  /** The nearest whole number; a half goes away from zero. */
  round(): bigint {
    const half = this.numerator < 0n ? -this.denominator : this.denominator;
    return (2n * this.numerator + half) / (2n * this.denominator);
  }

  /** Rounded half away from zero to a fixed number of places. */
  toFixed(places = 0): string {
    if (!Number.isInteger(places) || places < 0) throw wrongValue("toFixed takes a count of decimal places", places);
    const { top, bottom } = this;
    const scale = POWERS_OF_TEN[places];
    if (
      typeof top === "number" &&
      typeof bottom === "number" &&
      bottom * scale < 2 ** 51 &&
      Math.abs(top / bottom) * scale < 2 ** 52
    ) {
      const whole = Math.floor(Math.abs(top) / bottom);
      const units = whole * scale + Math.floor((2 * (Math.abs(top) - whole * bottom) * scale + bottom) / (2 * bottom));
      return formatUnits(top < 0 ? -units : units, places);
    }
    return formatScaled(this.times(10n ** BigInt(places)).round(), places);
  }

  /** Every digit of a sum or product of decimals. Other fractions are cut off, so give those to `toFixed`. */
  toString(): string {
    const { top, bottom } = this;
    if (bottom === 1 || bottom === 1n) return String(top);
    const places = typeof bottom === "number" ? placesOfPower(bottom) : -1;
    const digits =
      places > 0 && typeof top === "number" ? formatUnits(top, places) : this.toFixed(bottom.toString(2).length);
    let end = digits.length;
    while (digits.charCodeAt(end - 1) === 48) end--;
    return digits.slice(0, digits.charCodeAt(end - 1) === 46 ? end - 1 : end);
  }

  /** `<`, `>`, `-`, `*` and `Number` get the nearest double. `+` cannot tell a sum from a join of texts, and gets text. */
  [Symbol.toPrimitive](hint: string): number | string {
    const { top, bottom } = this;
    if (hint === "number")
      return typeof top === "number" && typeof bottom === "number" ? top / bottom : nearestDouble(this);
    if (hint === "default" && !hasWarned) warnOnce("fraction-plus", new Error());
    hasWarned ||= hint === "default";
    return this.toString();
  }

  /** @internal As a number, if that prints with the same digits. */
  get shortest(): number | Fraction {
    const { top, bottom } = this;
    const isShort = typeof top === "number" && typeof bottom === "number" && Math.abs(top) < 1e15;
    return isShort && placesOfPower(bottom) >= 0 ? top / bottom : this;
  }

  /** @internal Whether `toString` has every digit. */
  get isDecimal(): boolean {
    const { bottom } = this;
    if (typeof bottom === "number" && placesOfPower(bottom) >= 0) return true;
    return (this.numerator * 10n ** BigInt(bottom.toString(2).length)) % this.denominator === 0n;
  }
}

/** A value for `print` or a number field that is no double: every digit of a decimal, and else the nearest double's. */
export function digitsOf(value: unknown): string {
  if (value instanceof Fraction) return value.isDecimal ? value.toString() : plainDecimal(finite(Number(value)));
  return plainDecimal(typeof value === "bigint" ? value : finite(value as number));
}

/** How an accumulator saves a Fraction, with nothing lost: `0.25`, or `(1/3)` in lowest terms. */
export function saveFraction(value: Fraction): string {
  if (value.isDecimal) return value.toString();
  const { numerator, denominator } = value;
  const shared = greatestCommonDivisor(numerator < 0n ? -numerator : numerator, denominator);
  return `(${numerator / shared}/${denominator / shared})`;
}

/** Undefined for text that `saveFraction` does not write. */
export function loadFraction(saved: string): Fraction | undefined {
  if (/^-?\d+(\.\d+)?$/.test(saved)) return Fraction.of(saved);
  const [, top, bottom] = /^\((-?\d+)\/([1-9]\d*)\)$/.exec(saved) ?? [];
  return top === undefined ? undefined : Fraction.of(top).dividedBy(BigInt(bottom));
}

function nearestDouble({ numerator, denominator }: Fraction): number {
  const size = numerator < 0n ? -numerator : numerator;
  // The quotient gets 64 bits, and its last is set if anything remains, so that it rounds as the true value does.
  const shift = 64 - (size.toString(2).length - denominator.toString(2).length);
  const [top, bottom] = shift >= 0 ? [size << BigInt(shift), denominator] : [size, denominator << BigInt(-shift)];
  const quotient = Number((top / bottom) | (top % bottom === 0n ? 0n : 1n));
  // In two steps, since 2^−shift alone may be beyond a double.
  return (numerator < 0n ? -quotient : quotient) * 2 ** -(shift >> 1) * 2 ** -(shift - (shift >> 1));
}

/** 3 for 1000, and −1 for what is no power of ten. */
function placesOfPower(power: number): number {
  let places = 0;
  while (POWERS_OF_TEN[places] < power) places++;
  return POWERS_OF_TEN[places] === power ? places : -1;
}

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
