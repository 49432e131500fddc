import { Fraction } from "../../../lib/index.ts";

/** The root of an exact number, correctly rounded to some places. */
export function squareRoot(value: Fraction, places: number): Fraction {
  const scale = 10n ** BigInt(places);
  // The whole part of twice the root tells on which side of a half the root lies.
  const square = value.times(4n * scale * scale).floor();
  // Newton's method falls to the whole root from any start above it.
  let root = square === 0n ? 0n : 1n << BigInt(2 * square.toString(16).length);
  while (root * root > square) root = (root + square / root) / 2n;
  return Fraction.of((root + 1n) / 2n).dividedBy(scale);
}
