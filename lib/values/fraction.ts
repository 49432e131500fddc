import { finite, scaledInteger, spellScaled } from "./decimal.ts";

type Exact = Fraction | number | bigint;

/** An exact rational number, for results that must not depend on rounding along the way. */
export class Fraction {
  /** The denominator is positive. The pair need not be in lowest terms. */
  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  /** A number is taken as the decimal that it prints as, so `Fraction.of(0.1)` is one tenth. */
  static of(value: Exact | string): Fraction {
    if (value instanceof Fraction) return value;
    if (typeof value === "bigint" || Number.isSafeInteger(value)) return new Fraction(BigInt(value), 1n);
    const [units, places] = scaledInteger(typeof value === "number" ? String(finite(value)) : value);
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
  toFixed(places: number): string {
    return spellScaled(this.times(10n ** BigInt(places)).round(), places);
  }

  /** Every digit of a sum or product of decimals. Other fractions are cut off, so give those to `toFixed`. */
  toString(): string {
    if (this.denominator === 1n) return String(this.numerator);
    return this.toFixed(this.denominator.toString(2).length).replace(/\.?0*$/, "");
  }
}

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
