import fc from "fast-check";
import { test } from "vitest";
import { dateOfDay, dayNumber } from "../../../lib/index.ts";

fc.configureGlobal({ seed: 2, numRuns: 1000 });

test("day numbers agree with Date", () => {
  fc.assert(fc.property(fc.integer({ min: -719162, max: 2932896 }), (day) => dayNumber(dateOfDay(day)) === day));
});
