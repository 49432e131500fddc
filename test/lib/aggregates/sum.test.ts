import fc from "fast-check";
import { expect, test } from "vitest";
import { Fraction, Mean, Sum, Variance } from "../../../lib/index.ts";
import { expectMergeLaws, filled } from "../../merge-laws.ts";

fc.configureGlobal({ seed: 2, numRuns: 1000 });

/** Up to 15 digits, with up to 20 places. */
const decimal = fc
  .tuple(fc.bigInt(-(10n ** 15n) + 1n, 10n ** 15n - 1n), fc.nat(14), fc.nat(20))
  .map(([digits, cut, places]) => {
    const units = digits / 10n ** BigInt(cut);
    return { value: Number(`${units}e-${places}`), scaled: units * 10n ** BigInt(20 - places) };
  });

test("a sum equals the sum in whole numbers, however it is cut up and merged", () => {
  fc.assert(
    fc.property(fc.array(fc.array(decimal)), (groups) => {
      const whole = new Sum();
      for (const group of groups) {
        const part = new Sum();
        for (const { value } of group) part.add(value);
        whole.merge(part.save());
      }
      const expected = groups.flat().reduce((sum, { scaled }) => sum + scaled, 0n);
      expect(whole.value.times(10n ** 20n).compare(expected)).toBe(0);
    }),
  );
});

test("a sum stays exact beyond what a double holds", () => {
  const sum = new Sum();
  for (let i = 0; i < 100_000; i++) for (const value of [99999999999.9999, 12.3800001144409]) sum.add(value);
  expect(sum.value.toString()).toBe("10000000001237990.01144409");
});

test("Fractions merge exactly in any order, and decimals keep their saved text", () => {
  const thirds = fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.constantFrom(1, 3, 7, 8)));
  const values = thirds.map((pairs) => pairs.map(([top, bottom]) => Fraction.of(top).dividedBy(bottom)));
  for (const Kind of [Sum, Mean, Variance]) expectMergeLaws(Kind, values);
  const third = Fraction.of(1).dividedBy(3);
  const saved = (Kind, count) => filled(Kind, [0.25, ...Array(count).fill(third)]).save();
  expect([saved(Sum, 6), saved(Sum, 1), saved(Mean, 1), saved(Mean, 3)]).toEqual([
    "2.25",
    "(7/12)",
    "(7/12)/2",
    "1.25/4",
  ]);
});

test("a mean's text does not depend on how its sum was added up", () => {
  const textOf = (values) => String(filled(Mean, values).value);
  expect(textOf([0.00005, 0.00005, 1])).toBe(textOf([0.0001, 0, 1]));
  expect(textOf([Fraction.of("0.5"), 1e20, -1e20])).toBe(textOf([0.5, 0, 0]));
});
