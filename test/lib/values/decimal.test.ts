import fc from "fast-check";
import { test } from "vitest";
import { field } from "../../../lib/index.ts";

fc.configureGlobal({ seed: 1, numRuns: 2000 });

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

test("a number is spelled as String spells it", () => {
  const short = fc.tuple(fc.integer(), fc.nat(8)).map(([digits, places]) => Number(`${digits}e-${places}`));
  fc.assert(fc.property(fc.oneof(finite, short), (value) => field.number.write(value) === String(value)));
});
