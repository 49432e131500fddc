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
