import fc from "fast-check";
import { expect, test } from "vitest";
import { compareText } from "../../../../lib/index.ts";
import { plainSorter, radixSorter } from "../../../../lib/lines/sort/line-sorter.ts";

const textOf = (lines) => lines.map((line) => `${line}\n`).join("");
const line = fc.string({ unit: fc.constantFrom(..."ab09\t\0\x0b\x7fé", "same prefix "), maxLength: 9 });

test.each([
  ["plain", plainSorter],
  ["radix", radixSorter()],
])("the %s sorter puts lines in the order of their parts, and then of their bytes", (_, sort) => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(line, fc.constantFrom(0, 1, 70_000)), { size: "xlarge", maxLength: 1500 }),
      (rows) => {
        const lines = rows.map(([text]) => text);
        const text = Buffer.from(textOf(lines));
        expect(sort(text).toString()).toBe(textOf(lines.toSorted(compareText)));
        const expected = rows.toSorted((a, b) => a[1] - b[1] || compareText(a[0], b[0]));
        const parts = Int32Array.from(rows, ([, part]) => part);
        expect(sort(text, parts).toString()).toBe(textOf(expected.map(([text]) => text)));
      },
    ),
    { seed: 12, numRuns: 200 },
  );
});

test("the radix sorter takes no lines, only empty ones, and long ones that differ at their ends", () => {
  const sort = radixSorter();
  const long = "x".repeat(3_000_000);
  for (const lines of [[], new Array(200_000).fill(""), [`${long}b`, long, `${long}\0`, `${long}a`, long]])
    expect(sort(Buffer.from(textOf(lines))).toString() === textOf(lines.toSorted())).toBe(true);
});

test("a line with an LF inside is refused", () => {
  for (const sort of [plainSorter, radixSorter()])
    expect(() => sort(Buffer.from("b\nc\na\n"), Int32Array.of(0, 1))).toThrow("holds a line end");
});
