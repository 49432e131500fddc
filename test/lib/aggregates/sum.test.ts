import fc from "fast-check";
import { expect, test } from "vitest";
import { dateOfDay, dayNumber, Fraction, Sum, Top } from "../../../lib/index.ts";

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

test.each([
  [0.5, 0, "1"],
  [-0.5, 0, "-1"],
  [1.005, 2, "1.01"],
  [-0.004, 2, "0.00"],
  [1e21, 1, "1000000000000000000000.0"],
])("%s to %i places is %s", (value, places, text) => {
  expect(Fraction.of(value).toFixed(places)).toBe(text);
});

test("Top keeps what sorting everything would", () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { size: "medium" }), fc.nat(6), (items, size) => {
      const top = new Top(size, (a, b) => a - b);
      for (const item of items) top.add(item);
      expect(top.sorted()).toEqual(items.toSorted((a, b) => a - b).slice(0, size));
    }),
  );
});

test("day numbers agree with Date", () => {
  fc.assert(fc.property(fc.integer({ min: -719162, max: 2932896 }), (day) => dayNumber(dateOfDay(day)) === day));
});
