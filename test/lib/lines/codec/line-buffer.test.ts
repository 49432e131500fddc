import fc from "fast-check";
import { expect, test } from "vitest";
import { field } from "../../../../lib/index.ts";
import { LineBuffer } from "../../../../lib/lines/codec/line-buffer.ts";
import { plainDecimal } from "../../../../lib/values/decimal.ts";

fc.configureGlobal({ seed: 11, numRuns: 5000 });

const short = fc
  .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(9))
  .map(([digits, cut, places]) => Number(`${Math.trunc(digits / 10 ** cut)}e-${places}`));
const number = fc.oneof(short, fc.double({ noNaN: true, noDefaultInfinity: true }));

function encoded(method, value) {
  const buffer = new LineBuffer(0);
  buffer.byte(33);
  buffer[method](value);
  return buffer.bytes.toString("utf8", 1, buffer.at);
}

test("numbers are encoded as their fields spell them", () => {
  fc.assert(
    fc.property(number, (value) => {
      expect(["number", "sortable", "plain"].map((method) => encoded(method, value))).toEqual([
        String(value),
        field.sortable.write(value),
        plainDecimal(value),
      ]);
    }),
  );
});

test("so is text", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "\t", "\\", "\n", "é", "🙂", "\0", "long ".repeat(6)) });
  fc.assert(fc.property(text, (value) => encoded("text", value) === field.text.write(value)));
});

test("a list of numbers comes back", () => {
  fc.assert(
    fc.property(fc.array(number), (values) => {
      expect(field.numbers.read(field.numbers.write(values))).toEqual(values.map((value) => value + 0));
    }),
  );
});
