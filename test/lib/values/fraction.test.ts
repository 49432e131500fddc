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

test("as a number it is the nearest double, and as text what it always was", () => {
  const digits = fc.stringMatching(/^-?[1-9]\d{0,29}e-?[12]?\d{1,2}$/);
  fc.assert(
    fc.property(digits, (text) => void expect(Number(Fraction.of(text))).toBe(Number(text))),
    { seed: 2, numRuns: 2000 },
  );
  expect([Number(Fraction.of(1n).dividedBy(3n)), Fraction.of(19) > Fraction.of(4), Number(Fraction.of(0n))]).toEqual([
    1 / 3,
    true,
    0,
  ]);
  expect(`${Fraction.of(1).dividedBy(3)}`).toBe("0.33");
});
