import { Fraction } from "../../lib/index.ts";

/** Sums over pairs (x, y), kept exact so that no order of adding can change a digit. */
export interface Moments {
  n: number;
  x: Fraction;
  y: Fraction;
  xx: Fraction;
  yy: Fraction;
  xy: Fraction;
}

/** Pearson's r, correctly rounded to `places`. Undefined when x or y never varies. */
export function pearson({ n, x, y, xx, yy, xy }: Moments, places: number): string | undefined {
  const covariance = xy.times(n).minus(x.times(y));
  const spreads = xx
    .times(n)
    .minus(x.times(x))
    .times(yy.times(n).minus(y.times(y)));
  if (spreads.compare(0) === 0) return undefined;
  // One digit more than is shown, cut off, is enough to round a half away from zero.
  const scale = 10n ** BigInt(places + 1);
  const square = covariance
    .times(covariance)
    .dividedBy(spreads)
    .times(scale * scale)
    .floor();
  return Fraction.of(wholeRoot(square)).times(covariance.compare(0)).dividedBy(scale).toFixed(places);
}

function wholeRoot(square: bigint): bigint {
  const root = BigInt(Math.round(Math.sqrt(Number(square))));
  return root * root > square ? root - 1n : root;
}
