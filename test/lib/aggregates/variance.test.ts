import fc from "fast-check";
import { expect, test } from "vitest";
import { Fraction, Variance } from "../../../lib/index.ts";
import { expectMergeLaws } from "../../merge-laws.ts";

const value = fc
  .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(12))
  .map(([digits, cut, places]) => Number(`${Math.trunc(digits / 10 ** cut)}e-${places}`));

function plainVariance(values) {
  const sum = (terms) => terms.reduce((total, term) => total.plus(term), Fraction.of(0));
  const mean = sum(values).dividedBy(values.length);
  return sum(values.map((x) => mean.minus(x).times(mean.minus(x)))).dividedBy(values.length - 1);
}

test("a variance is exact, however it is cut up and merged", () => {
  fc.assert(
    fc.property(fc.array(fc.array(value)), (groups) => {
      const whole = new Variance();
      for (const group of groups) {
        const part = new Variance();
        for (const x of group) part.add(x);
        whole.merge(part.save());
      }
      const all = groups.flat();
      expect(whole.value?.compare(plainVariance(all))).toBe(all.length < 2 ? undefined : 0);
    }),
    { seed: 14, numRuns: 300 },
  );
});

test("it stays exact over many large values", () => {
  const variance = new Variance();
  for (let i = 0; i < 300_000; i++) variance.add(999_999_999_999_999 - 2 * (i % 2));
  expect(variance.value.compare(Fraction.of(300_000).dividedBy(299_999))).toBe(0);
});

test("merges in any order", () =>
  expectMergeLaws(
    Variance,
    fc.array(
      fc.oneof(
        fc.double({ min: -1e20, max: 1e20, noNaN: true }),
        fc.integer().map((n) => n / 100),
      ),
    ),
  ));
