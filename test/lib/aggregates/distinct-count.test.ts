import fc from "fast-check";
import { expect, test } from "vitest";
import { DistinctCount } from "../../../lib/index.ts";
import { expectMergeLaws, filled } from "../../merge-laws.ts";

const range = (from, count, spell = (i) => i) => Array.from({ length: count }, (_, i) => spell(from + i));

test("merges in any order, on both sides of the change to registers", () => {
  expectMergeLaws(
    DistinctCount,
    fc.tuple(fc.nat(2000), fc.nat(1400)).map(([from, count]) => range(from, count)),
  );
});

test.each([0, 1, 1024])("%i values are counted exactly, however often they come", (count) => {
  expect(filled(DistinctCount, [...range(0, count), ...range(0, count, String)]).value).toBe(count);
});

test.each([1100, 10_000, 40_000, 100_000])("at %i values the standard error is as stated, with no bias", (count) => {
  const prefixes = fc.sample(fc.string(), { seed: 15, numRuns: 30 });
  const errors = prefixes.map(
    (prefix, i) =>
      filled(
        DistinctCount,
        range(i * count, count, (n) => prefix + n),
      ).value /
        count -
      1,
  );
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.0105);
  expect(Math.abs(errors.reduce((a, b) => a + b) / errors.length)).toBeLessThan(0.004);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.03);
});
