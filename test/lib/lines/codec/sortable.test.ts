import fc from "fast-check";
import { expect, test } from "vitest";
import { sortable } from "../../../../lib/index.ts";

fc.configureGlobal({ seed: 1, numRuns: 2000 });

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

test("the byte order of sortable numbers is their numeric order, also with a field after them", () => {
  const number = fc.oneof(
    finite,
    fc.integer({ min: -200, max: 200 }).map((n) => n / 8),
    fc.bigInt(),
  );
  fc.assert(
    fc.property(number, number, (a, b) => {
      fc.pre(typeof a === typeof b);
      expect(byBytes(`${sortable(a)}\t`, `${sortable(b)}\t`)).toBe(a < b ? -1 : a > b ? 1 : 0);
    }),
  );
});
