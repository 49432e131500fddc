import fc from "fast-check";
import { expect, test } from "vitest";
import { field } from "../../../../lib/index.ts";

const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const text = fc.string({ unit: fc.constantFrom("a", "b", "~", "\t", "\\", "é", "🙂") });

test.each([
  ["text", field.text, field.text, text],
  ["sortable", field.sortable, field.sortable, number],
  ["number", field.number, field.sortable, number],
  ["optional", field.optional(field.sortable), field.optional(field.sortable), fc.option(number)],
])("descending %s is read back, and sorts the other way whatever follows it", (_, inner, ascending, values) => {
  const descending = field.descending(inner);
  const order = (kind, a, b) => Buffer.compare(Buffer.from(`${kind.write(a)}\tz`), Buffer.from(`${kind.write(b)}\tz`));
  const property = fc.property(values, values, (a, b) => {
    expect(descending.read(descending.write(a))).toBe(a);
    expect(order(descending, a, b)).toBe(order(ascending, b, a));
  });
  fc.assert(property, { seed: 15, numRuns: 300 });
});
