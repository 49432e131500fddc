import fc from "fast-check";
import { expect, test } from "vitest";
import { LineBuffer } from "../../../../lib/lines/codec/line-buffer.ts";
import {
  compareValues,
  decodeValue,
  descendingField,
  encodeValue,
  SEPARATOR,
  valueField,
} from "../../../../lib/pipeline/rows/values.ts";
import { compare } from "../../../pipeline-model.ts";

const text = fc.string({ unit: fc.constantFrom(..."  \0\t\n\r!\"#'(a\\~é\uff5e🙂"), maxLength: 4 });
const number = fc
  .oneof(fc.integer({ min: -20, max: 20 }), fc.double({ noNaN: true, noDefaultInfinity: true }))
  .map((n) => n + 0);
const scalar = fc.oneof(text, text, number, fc.constantFrom(null, true, false));
const value = fc.oneof(scalar, scalar, fc.array(scalar, { maxLength: 2 }), fc.record({ b: scalar, a: scalar }));
const holds = (...rest) => fc.assert(fc.property(...rest), { seed: 24, numRuns: 4000 });
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

test("a value arrives as it left, from printable text that has no separator", () => {
  holds(fc.oneof(value, fc.constantFrom("\ud83d", "a \ude42")), (one) => {
    const encoded = encodeValue(one);
    expect(decodeValue(Buffer.from(encoded).toString())).toEqual(one);
    expect(encoded).not.toMatch(/[\0-\x1f]|^ | $| {2}/);
    const buffer = new LineBuffer(0);
    valueField.writeBytes(buffer, one);
    expect(buffer.bytes.toString("utf8", 0, buffer.at)).toBe(encoded);
  });
});

test("encoded values sort as the values do, whatever follows them, and in reverse for desc", () => {
  holds(value, value, value, value, fc.constantFrom("\t", SEPARATOR), (a, b, afterA, afterB, between) => {
    const lineOf = (write, first, second) => write(first) + between + encodeValue(second);
    const [order, tie] = [Math.sign(compare(a, b)), Math.sign(compare(afterA, afterB))];
    expect(Math.sign(compareValues(a, b)) + 0).toBe(order + 0);
    expect(byBytes(lineOf(encodeValue, a, afterA), lineOf(encodeValue, b, afterB))).toBe((order || tie) + 0);
    expect(byBytes(lineOf(descendingField.write, a, afterA), lineOf(descendingField.write, b, afterB))).toBe(
      (-order || tie) + 0,
    );
  });
});
