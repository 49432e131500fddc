import fc from "fast-check";
import { test } from "vitest";
import { compareText } from "../../../../lib/index.ts";

fc.configureGlobal({ seed: 1, numRuns: 2000 });

const awkward = fc.string({ unit: fc.constantFrom("\\", "\t", "\n", "\r", "t", "n", "é", "🙂", "\uffff", "\0", " ") });
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

test("compareText is the order of UTF-8 bytes", () => {
  fc.assert(fc.property(awkward, awkward, (a, b) => Math.sign(compareText(a, b)) === byBytes(a, b)));
});
