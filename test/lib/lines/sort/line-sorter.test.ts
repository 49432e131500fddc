import fc from "fast-check";
import { expect, test } from "vitest";
import { compareText } from "../../../../lib/index.ts";
import { LineBuffer } from "../../../../lib/lines/codec/line-buffer.ts";
import { LineSorter } from "../../../../lib/lines/sort/line-sorter.ts";

test("lines come out in the order of their bytes", () => {
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: fc.constantFrom("a", "b", "\t", "\0", "\x0b", "é", "same prefix "), maxLength: 6 }), {
        size: "large",
      }),
      (lines) => {
        const buffer = new LineBuffer(0);
        const starts = new Int32Array(lines.length + 1);
        for (const [i, line] of lines.entries()) {
          buffer.encoded(`${line}\n`);
          starts[i + 1] = buffer.at;
        }
        const sorter = new LineSorter(buffer, starts);
        sorter.order.set([...lines.keys()]);
        const expected = lines.toSorted(compareText);
        expect(sorter.isSorted(0, lines.length)).toBe(lines.every((line, i) => line === expected[i]));
        sorter.sort(0, lines.length);
        expect(lines.map((_, i) => lines[sorter.order[i]])).toEqual(expected);
      },
    ),
    { seed: 12, numRuns: 200 },
  );
});
