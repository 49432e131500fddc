import fc from "fast-check";
import { expect, test } from "vitest";
import { orientation } from "../../../lib/geometry/exact.ts";

fc.configureGlobal({ seed: 4, numRuns: 300 });

const whole = (min, max) => fc.integer({ min, max });
const spot = fc.tuple(whole(-6, 6), whole(-6, 6));
const shifts = fc.constantFrom(0, -883, 123456789012);

test("orientation is that of the decimals", () => {
  fc.assert(
    fc.property(spot, spot, spot, shifts, fc.constantFrom(1, 12), (a, b, c, shift, places) => {
      const expected = Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) + 0;
      const decimals = [a, b, c].flatMap(([x, y]) => [Number(`${x + shift}e-${places}`), Number(`${y}e-${places}`)]);
      expect(orientation(...decimals)).toBe(expected);
    }),
    { numRuns: 5000 },
  );
});
