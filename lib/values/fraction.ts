import { finite, POWERS_OF_TEN, scaledInteger, spellScaled, spellUnits } from "./decimal.ts";

type Exact = Fraction | number | bigint;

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
  static of(value: Exact | string): Fraction {
    if (value instanceof Fraction) return value;
    if (typeof value === "bigint") return new Fraction(value, 1n);
    if (typeof value === "number" && Number.isSafeInteger(value)) return new Fraction(value, 1);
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
  toFixed(places: number): string {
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
      return spellUnits(top < 0 ? -units : units, places);
    }
    return spellScaled(this.times(10n ** BigInt(places)).round(), places);
  }

  /** Every digit of a sum or product of decimals. Other fractions are cut off, so give those to `toFixed`. */
  toString(): string {
    const { top, bottom } = this;
    if (bottom === 1 || bottom === 1n) return String(top);
    const places = typeof bottom === "number" ? placesOfPower(bottom) : -1;
    const digits =
      places > 0 && typeof top === "number" ? spellUnits(top, places) : this.toFixed(bottom.toString(2).length);
    let end = digits.length;
    while (digits.charCodeAt(end - 1) === 48) end--;
    return digits.slice(0, digits.charCodeAt(end - 1) === 46 ? end - 1 : end);
  }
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
