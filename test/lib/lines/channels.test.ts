import fc from "fast-check";
import { expect, test } from "vitest";
import { compareText, field, records, sortable } from "../../../lib/index.ts";
import { hashBytes, partOfHash, partOfLine } from "../../../lib/lines/partition.ts";

fc.configureGlobal({ seed: 1, numRuns: 2000 });

const awkward = fc.string({ unit: fc.constantFrom("\\", "\t", "\n", "\r", "t", "n", "é", "🙂", "\uffff", "\0", " ") });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

test("any record comes back from its one line", () => {
  const channel = records([field.text, field.sortable], { text: field.text, number: field.optional(field.number) });
  fc.assert(
    fc.property(awkward, finite, awkward, fc.option(finite), (name, rank, text, number) => {
      const line = channel.write([name, rank], { text, number });
      const fields = channel.split(line);
      expect(line).not.toMatch(/[\r\n]/);
      expect(channel.readKey(fields)).toEqual([name, rank + 0]);
      expect(channel.readValue(fields)).toEqual({ text, number: number === null ? null : number + 0 });
    }),
  );
});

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

test("a number is spelled as String spells it", () => {
  const short = fc.tuple(fc.integer(), fc.nat(8)).map(([digits, places]) => Number(`${digits}e-${places}`));
  fc.assert(fc.property(fc.oneof(finite, short), (value) => field.number.write(value) === String(value)));
});

test("compareText is the order of UTF-8 bytes", () => {
  fc.assert(fc.property(awkward, awkward, (a, b) => Math.sign(compareText(a, b)) === byBytes(a, b)));
});

test("keys go to the parts that Hadoop 3.4.2 gives them", () => {
  const keys = ["a", "b", "c", "é", "hello", "mapreduce"];
  expect(keys.map((key) => partOfLine(`${key}\tvalue`, 1, 3, "utf8"))).toEqual([1, 2, 0, 1, 1, 2]);
  expect(keys.map((key) => partOfHash(hashBytes(Buffer.from(key).toString("latin1"), 1), 3))).toEqual([
    2, 0, 1, 2, 2, 0,
  ]);
});
