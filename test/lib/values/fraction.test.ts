import fc from "fast-check";
import { expect, test } from "vitest";
import { Fraction } from "../../../lib/index.ts";

test.each([
  [0.5, 0, "1"],
  [-0.5, 0, "-1"],
  [1.005, 2, "1.01"],
  [-0.004, 2, "0.00"],
  [1e21, 1, "1000000000000000000000.0"],
])("%s to %i places is %s", (value, places, text) => {
  expect(Fraction.of(value).toFixed(places)).toBe(text);
});

test("small fractions print as those of BigInt do", () => {
  const bottom = fc.oneof(
    fc.integer({ min: 1 }),
    fc.nat(15).map((power) => 10 ** power),
  );
  fc.assert(
    fc.property(fc.oneof(fc.integer(), fc.maxSafeInteger()), bottom, fc.nat(17), (top, by, places) => {
      const [small, big] = [Fraction.of(top).dividedBy(by), Fraction.of(BigInt(top)).dividedBy(BigInt(by))];
      expect([small.toFixed(places), small.toString()]).toEqual([big.toFixed(places), big.toString()]);
    }),
    { seed: 15, numRuns: 20_000 },
  );
});
