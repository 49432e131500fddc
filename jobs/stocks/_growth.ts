import { Fraction, param } from "../../lib/index.ts";

export const rounding = param.choice({
  about: "how a growth becomes a whole percent",
  of: ["floor", "nearest"],
  default: "floor",
});

/** (last − first) × 100 / first, exactly. From zero there is no growth. */
export function growth(first: Fraction | number, last: Fraction | number): Fraction | undefined {
  const start = Fraction.of(first);
  return start.compare(0) === 0 ? undefined : Fraction.of(last).minus(start).times(100).dividedBy(start);
}

export function wholePercent(percent: Fraction, how: "floor" | "nearest"): bigint {
  return how === "floor" ? percent.floor() : percent.round();
}
