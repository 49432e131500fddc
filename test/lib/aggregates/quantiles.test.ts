import fc from "fast-check";
import { expect, test } from "vitest";
import { Quantiles } from "../../../lib/index.ts";
import { expectMergeLaws, filled } from "../../merge-laws.ts";

const value = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer().map((n) => n / 1e5),
  fc.integer({ min: -9, max: 9 }),
);

test("merges in any order", () => expectMergeLaws(Quantiles, fc.array(value, { size: "medium" })));

test("each quantile is within 0.5% of the true one", () => {
  const property = fc.property(fc.array(value, { minLength: 1, size: "medium" }), fc.nat(100), (values, percent) => {
    const exact = values.toSorted((a, b) => a - b)[Math.max(Math.ceil((percent * values.length) / 100) - 1, 0)];
    expect(Math.abs(filled(Quantiles, values).at(percent / 100) - exact)).toBeLessThanOrEqual(Math.abs(exact) * 0.005);
  });
  fc.assert(property, { seed: 15, numRuns: 1000 });
});

test("values of three digits are exact, and no values give none", () => {
  const hundred = filled(
    Quantiles,
    Array.from({ length: 100 }, (_, i) => (i + 1) / 10),
  );
  expect([0, 0.07, 0.5, 1].map((share) => hundred.at(share))).toEqual([0.1, 0.7, 5, 10]);
  expect(new Quantiles().at(0.5)).toBeUndefined();
});
