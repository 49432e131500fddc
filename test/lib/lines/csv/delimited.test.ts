import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { field } from "../../../../lib/index.ts";
import { plainDelimiter, simdDelimiter } from "../../../../lib/lines/csv/delimited.ts";

const cell = fc.string({
  unit: fc.constantFrom("a", "7", "1234567", "-", ".", "=", "@", "+", " ", ",", '"', "\t", "\n", "\r", "\\", "é", "\f"),
  maxLength: 4,
});

test.each([
  [",", 0, 1],
  [",", 2, 3],
  ["\t", 1, 2],
])("the kernel, its plain version and csv-stringify agree: %j, %i sort fields", (delimiter, sortFields, width) => {
  const shape = { sortFields, columns: new Array(width).fill(["name", "text"]) };
  const [plain, simd] = [plainDelimiter, simdDelimiter].map((make) => make(shape, delimiter));
  const row = fc.array(cell, { minLength: sortFields + width, maxLength: sortFields + width });
  fc.assert(
    fc.property(fc.array(row, { minLength: 1 }), (rows) => {
      const lines = Buffer.from(rows.map((cells) => `${cells.map(field.text.write).join("\t")}\n`).join(""));
      expect(simd(lines)).toEqual(plain(lines));
      const shown = rows.map((cells) => cells.slice(sortFields));
      expect(plain(lines).data.toString()).toBe(
        stringify(shown, { delimiter, quoted_match: /\r/ }).replace(
          /("(?:[^"]|"")*")|(?<=^|\n)\n/g,
          (_, quoted) => quoted ?? '""\n',
        ),
      );
    }),
    { seed: 13, numRuns: 3000 },
  );
});

test.each(["a\n", "a\tb\tc\n", 'a\t"\tc\n'])("a line of the wrong width is refused: %j", (line) => {
  const format = simdDelimiter({ sortFields: 0, columns: [["x"], ["y"]] }, ",");
  expect(() => format(Buffer.from(`1\t2\n${line}`))).toThrow(/where the job declares 2/);
});
