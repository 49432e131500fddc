// The reader against its references: csv-parse for cells, Number for numbers, and the plain scan for the SIMD one.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { column, table } from "../../../lib/index.ts";
import { bufferSource } from "../../../lib/input/bytes/source.ts";
import { probe } from "../../../lib/input/probe.ts";
import { readSplit } from "../../../lib/input/read-split.ts";
import { readAll } from "../../../lib/input/reader.ts";
import { LineFault } from "../../../lib/input/rows/errors.ts";
import { plainFormat } from "../../../lib/input/rows/file-format.ts";
import { isExplained } from "../../../lib/values/errors.ts";
import { cutFile } from "../../../scripts/runners/splits.ts";
import { folder } from "../../processes.ts";

fc.configureGlobal({ seed: 3, numRuns: 400 });

const scratch = join(folder(), "input");

function collector() {
  const rows = [];
  const bad = [];
  const sink = {
    handle: (row) => void rows.push(row),
    pause: { due: false },
    bad: (_, line) => bad.push(line),
    missing() {},
    note() {},
  };
  return { rows, bad, sink };
}

/** Reads text as CSV, which arrives `chunk` bytes at a time, as from a pipe. */
async function readCsv(text, columns, chunk = 1 << 20, options = {}) {
  const whole = bufferSource(Buffer.from(text));
  const source = { read: (into, at, most) => whole.read(into, at, Math.min(most, chunk)) };
  const format = {
    ...plainFormat("csv", Object.keys(columns), { decimal: ".", dateOrder: "mdy" }),
    delimiter: ",",
    quote: "double",
  };
  const found = collector();
  await readAll({ source, format, linesAbove: 0, partial: false, flags: {} }, table(columns, options), found.sink);
  return found;
}

const cell = fc.string({
  unit: fc.constantFrom("a", "7", " ", ",", '"', "\n", "\r\n", "\r", "é", "🙂", "\\", "x".repeat(70)),
  maxLength: 5,
});
const spelled = fc
  .tuple(cell, fc.boolean())
  .map(([text, quoted]) => (quoted || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
const csv = fc
  .tuple(fc.array(fc.tuple(spelled, spelled), { size: "medium" }), fc.constantFrom("\n", "\r\n", "\r"), fc.boolean())
  .map(
    ([rows, end, final]) =>
      rows.map((cells, index) => [index, ...cells].join()).join(end) + (final && rows.length > 0 ? end : ""),
  );
const COLUMNS = { n: column.number, left: column.optional(column.untrimmed), right: column.optional(column.untrimmed) };
const reference = (text) =>
  parse(text).map(([n, left, right]) => ({ n: Number(n), left: left || null, right: right || null }));

test("cells equal csv-parse's, however the bytes arrive", () =>
  fc.assert(
    fc.asyncProperty(csv, fc.integer({ min: 1, max: 3000 }), async (text, chunk) => {
      expect(await readCsv(text, COLUMNS, chunk)).toMatchObject({ rows: reference(text), bad: [] });
    }),
  ));

test("so they do in a file of many windows and batches", async () => {
  const text = fc
    .sample(csv, 600)
    .map((part) => part.replace(/[\r\n]+$/, ""))
    .filter((part) => part !== "")
    .join("\n");
  const expected = parse(text, { record_delimiter: ["\r\n", "\n", "\r"] }).map(([n, left, right]) => ({
    n: Number(n),
    left: left || null,
    right: right || null,
  }));
  expect(text.length).toBeGreaterThan(600_000);
  expect((await readCsv(text, COLUMNS)).rows).toEqual(expected);
});

test("the splits of a file give its rows once each, line breaks in cells included", () =>
  fc.assert(
    fc.asyncProperty(csv, fc.integer({ min: 20, max: 900 }), async (text, splitSize) => {
      const whole = `n,left,right\n${text}`;
      writeFileSync(scratch, whole);
      const split = { name: "input", path: scratch, start: 0 };
      const probed = await probe({ split, depth: "thorough", splitSize }, table(COLUMNS), {});
      const { rows, sink } = collector();
      for (const sized of cutFile(
        { id: "input", path: scratch, size: Buffer.byteLength(whole) },
        splitSize,
        probed,
        true,
      )) {
        await readSplit(sized.split, table(COLUMNS), {}, sink);
      }
      expect(rows).toEqual(reference(text));
    }),
    { numRuns: 150 },
  ));

test("rows that are gathered by key all arrive, in another order", async () => {
  const expected = Array.from({ length: 150_000 }, (_, n) => ({
    key: `k${n % 3 === 0 ? 0 : n % 701}`,
    n,
    day: 20240101 + (n % 9),
  }));
  const text = expected
    .map(({ key, n, day }) => `${key},${n},${n % 40_000 === 0 ? "2024-01-" : "2024-01-0"}${day % 10}\n`)
    .join("");
  const columns = { key: column.text, n: column.number, day: column.date };
  const { rows } = await readCsv(text, columns, 1 << 20, { gatherBy: "key" });
  expect(rows.some(({ n }, index) => n !== index)).toBe(true);
  expect(JSON.stringify(rows.sort((a, b) => a.n - b.n))).toBe(JSON.stringify(expected));
});

test("numbers equal Number's", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.stringMatching(/^-?\d{1,19}(\.\d{1,19})?(e-?\d)?$/), { size: "medium" }),
      async (texts) => {
        const { rows } = await readCsv(texts.map((text) => `x,${text}\n`).join(""), {
          name: column.text,
          value: column.number,
        });
        expect(rows.map(({ value }) => value)).toEqual(texts.map(Number));
      },
    ),
  ));

test("what only looks like a number or a date is a bad row", async () => {
  const numbers = ["-", ".", "1.2.3", "1-2", "0x10", "Infinity", "1e", "1:", "1/", "--1", "1e999"];
  const dates = ["2023-02-29", "2023-13-01", "2023-00-10", "2023-04-31", "2023-1:-01", "20a3-01-01"];
  const lines = [
    ...numbers.map((text) => `${text},2024-02-29\n`),
    ...dates.map((text) => `1,${text}\n`),
    "1,2024-02-29\n",
  ];
  const { rows, bad } = await readCsv(lines.join(""), { value: column.number, day: column.date });
  expect(rows).toEqual([{ value: 1, day: 20240229 }]);
  expect(bad).toHaveLength(lines.length - 1);
});

test("any bytes end in rows or in an explained error", () => {
  const pieces = [
    '"',
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "n",
    "left",
    "1",
    "1,5",
    "2/3/24",
    "{",
    '{"n":1}',
    "\xff",
    "\xfe",
    "\0",
    "\x1f\x8b",
    "\xef\xbb\xbf",
  ];
  const mixed = table({ n: column.number, left: column.optional(column.date) });
  return fc.assert(
    fc.asyncProperty(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40, size: "max" }), async (bytes) => {
      writeFileSync(scratch, bytes, "latin1");
      const fault = await readSplit({ name: "input", path: scratch, start: 0 }, mixed, {}, collector().sink).then(
        () => undefined,
        (error) => (error instanceof LineFault ? error.cause : error),
      );
      if (fault !== undefined) expect(fault).toSatisfy(isExplained);
    }),
    { numRuns: 2000 },
  );
});
