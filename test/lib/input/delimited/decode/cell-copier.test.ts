import fc from "fast-check";
import { expect, test } from "vitest";
import { column, table } from "../../../../../lib/index.ts";
import { bufferSource } from "../../../../../lib/input/bytes/source.ts";
import { readAll } from "../../../../../lib/input/reader.ts";
import { plainFormat } from "../../../../../lib/input/rows/file-format.ts";
import { field } from "../../../../../lib/lines/codec/fields.ts";

const cell = fc.constantFrom(
  "a",
  "",
  "NULL",
  "NULLS",
  "\\N",
  " b",
  "c\u00a0",
  "é",
  "x\ty",
  "C:\\new",
  '"q,r"',
  '"s""\nt"',
  "a longer cell",
);

async function rowsOf(text, columns) {
  const rows = [];
  const format = { ...plainFormat("csv", ["n", "a", "b", "c"], {}), delimiter: ",", quote: "double" };
  const sink = { handle: (row) => void rows.push(row), pause: { due: false }, bad() {}, missing() {}, note() {} };
  await readAll(
    { source: bufferSource(Buffer.from(text)), format, linesAbove: 0, partial: false, flags: {} },
    table(columns),
    sink,
  );
  return rows;
}

test("column.cells gives what its columns give one by one", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell, cell)),
      fc.constantFrom("\n", "\r\n"),
      fc.array(fc.constantFrom("a", "b", "c", ""), { minLength: 1 }),
      async (rows, end, names) => {
        const text = rows.map((cells, n) => `${n},${cells}${end}`).join("");
        const each = column.optional(column.text);
        const expected = (await rowsOf(text, { a: each, b: each, c: each })).map((row) =>
          names.map((name) => field.text.write(row[name] ?? "")).join("\t"),
        );
        expect(
          (await rowsOf(text, { cells: column.cells(names) })).map(({ cells }) => field.cells.write(cells)),
        ).toEqual(expected);
      },
    ),
    { seed: 17, numRuns: 1500 },
  ));
