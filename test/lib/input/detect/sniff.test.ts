// A file as people save it gives the result of the clean file, in one piece, in splits and in a bare pipe.

import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { bash, folder, millrace, output } from "../../../processes.ts";

const HEADER = ["ticker", "open", "close", "adj_close", "low", "high", "volume", "date"];
const ROWS = Array.from({ length: 12 }, (_, i) => [
  ["ÉCO", "B€"][i % 2],
  "1",
  `${1200 + i * i}.5`,
  "1",
  `${1100 + i}.25`,
  "1400.75",
  `${1234567 + i}`,
  `2017-03-${String(3 + i).padStart(2, "0")}`,
]);
const lines = (rows, delimiter = ",", end = "\n") => rows.map((row) => row.join(delimiter) + end).join("");
const CLEAN = lines([HEADER, ...ROWS]);
const withDates = (spelling) => CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, spelling);
const withNumbers = (spell, delimiter) =>
  lines([HEADER, ...ROWS.map((row) => row.map((cell, i) => (i > 0 && i < 7 ? spell(cell) : cell)))], delimiter);
const grouped = (cell, separator) => cell.replace(/\B(?=(\d{3})+(?!\d))/g, separator);
const EXPECTED =
  "rank,ticker,growth_pct,min_price,max_price,avg_volume\n1,B€,9,1101.2500,1400.7500,1234573.0000\n2,ÉCO,8,1100.2500,1400.7500,1234572.0000\n";

const FORMS = {
  "a BOM and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
  "lone CRs and no final one": CLEAN.trimEnd().replaceAll("\n", "\r"),
  "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
  "big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
  "Windows-1252": Buffer.from(CLEAN.replaceAll("€", "\x80"), "latin1"),
  "no header": lines(ROWS),
  "a title and blank rows": `Prices, as exported\n\n${CLEAN.replaceAll("\nB", "\n,,,,,,,\n\nB")}`,
  "a repeated header": lines([HEADER, ...ROWS.slice(0, 5), HEADER, ...ROWS.slice(5)]),
  "pipes and padding": lines([HEADER, ...ROWS], " | "),
  "reordered and renamed columns": lines(
    [HEADER.map((name) => name.toUpperCase().replace("_", " ")), ...ROWS].map((row) => row.toReversed()),
    "\t",
  ),
  "every cell quoted": CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "line breaks in cells that look like rows": lines([
    [...HEADER, "note"],
    ...ROWS.map((row) => [...row, '"see\nZZZ,1,1,1,1,1,1,2017-01-01,x\n"']),
  ]),
  "decimal commas and thousands": withNumbers((cell) => grouped(cell.replace(".", ","), "."), ";"),
  "currency signs and thousands": withNumbers((cell) => `"$${grouped(cell, ",")}"`, ","),
  exponents: withNumbers((cell) => Number(cell).toExponential().toUpperCase(), ","),
  "times of day": withDates("$&T16:00:00-05:00"),
  "month-first dates": withDates("$2/$3/$1"),
  "day-first dates that only the last rows show": withDates("$3/$2/$1"),
  "dotted dates": withDates("$3.$2.$1"),
  "month names": withDates('"March $3, $1"'),
  "JSON Lines": ROWS.map(
    (row) => `${JSON.stringify(Object.fromEntries(HEADER.map((name, i) => [name, row[i]])))}\n`,
  ).join(""),
  "gzip of several members": Buffer.concat([gzipSync(CLEAN.slice(0, 99)), gzipSync(CLEAN.slice(99))]),
};

const CALL = "stocks/top-growth --from 2017-03-03 --to 2017-03-14 --strict --prices";

describe.concurrent.each(Object.keys(FORMS))("%s", (format) => {
  test("reads as the clean file does", async () => {
    const cwd = folder({ prices: FORMS[format] });
    expect(await output(millrace(`run ${CALL} prices --split-size 300`, { cwd }))).toBe(EXPECTED);
    expect(await output(bash(await output(millrace(`explain ${CALL} prices`, { cwd }))))).toBe(EXPECTED);
  });
});

test("each of several files has its own format, whatever its name", async () => {
  const files = {
    "in/a,b [1].csv": lines([HEADER, ...ROWS.slice(0, 6)]),
    "in/-$(x) 'é'\n.gz": gzipSync(lines(ROWS.slice(6), ";")),
    "in/_ignored": "x",
  };
  const cwd = folder(files);
  expect(await output(millrace(`run ${CALL} in`, { cwd }))).toBe(EXPECTED);
  expect(await output(bash(await output(millrace(`explain ${CALL} in`, { cwd }))))).toBe(EXPECTED);
});

test("a bare count passes over blank rows and repeated headers", async () => {
  expect(await output(millrace("run tables/group --input - --count", { input: "a,b\n1,2\n,\n,3\na,b\n" }))).toBe(
    "count\n2\n",
  );
});

test("2,000 files", async () => {
  const cwd = folder(Object.fromEntries(Array.from({ length: 2000 }, (_, i) => [`in/${i}.csv`, `x,y\n${i},0\n`])));
  const call = "spatial/range --rect 0,0,1499,1 --count --points in/*.csv";
  expect(await output(millrace(`run ${call}`, { cwd }))).toBe("count\n1500\n");
  expect(await output(bash(await output(millrace(`explain ${call}`, { cwd })), { cwd }))).toBe("count\n1500\n");
});

test("a line break in a cell far from the head is found at a split's edge", async () => {
  const filler = "1,1,plain\n".repeat(20_000);
  const cwd = folder({ points: `x,y,note\n${filler}1,1,"${"1,1,inner\n".repeat(9000)}"\n${filler}` });
  expect(
    await output(millrace("run spatial/range --rect 0,0,2,2 --count --points points --split-size 240000", { cwd })),
  ).toBe("count\n40001\n");
});

test.concurrent.each([
  ["a title and reordered columns", (rows) => `A title\n${rows}`],
  ["UTF-16", (rows) => Buffer.from(rows, "utf16le")],
  ["stored gzip", (rows) => gzipSync(rows, { level: 0 })],
  ["line breaks in cells", (rows) => rows.replaceAll("plain", '"a\n2;2;b"')],
])("a file large enough for the default splits, with %s", async (_, save) => {
  const cwd = folder({ points: save(`y;x;note\n${`0,5;1,5;plain\n`.repeat(800_000)}`) });
  const call = "run spatial/range --rect 1,0,2,1 --count --strict --points points --points -";
  expect(await output(millrace(call.replace(" --points -", ""), { cwd }))).toBe("count\n800000\n");
  expect(await output(millrace(call, { cwd, input: "1,1\n" }))).toBe("count\n800001\n");
});

test("dates that could be either are read month first, and that is said", async () => {
  const input = "ticker,close,low,high,volume,date\nA,1,1,1,1,1/2/2017\nA,2,1,1,1,2/1/2017\n";
  expect(await millrace("run stocks/top-growth --prices -", { input })).toMatchObject({
    stdout: expect.stringContaining("1,A,100,"),
    stderr: expect.stringContaining("--date-order dmy"),
  });
  expect(await output(millrace("run stocks/top-growth --prices - --date-order dmy", { input }))).toContain("1,A,-50,");
});

test.concurrent.each([
  [
    "both date orders",
    withDates("$2/$3/$1").replace("03/14/", "14/03/"),
    /prices:13: 14\/03\/2017 has the day first.*--date-order/,
  ],
  ["numbers that could be either", "ticker;close;low;high;volume;date\nA;1,234;1;1;1;2017-03-03\n", /--decimal/],
  ["a truncated gzip", gzipSync(CLEAN).subarray(0, -20), /prices: the gzip data is truncated/],
  ["a workbook", Buffer.from("PK\x03\x04....[Content_Types].xml", "latin1"), /prices: it is an Excel workbook/],
  ["another table", "ticker,exchange,name\nA,NYSE,Alder\n", /prices: it has no column named date|neither a header/],
  ["an unclosed quote", `${CLEAN}"A,1\n${CLEAN}`, /prices:14: a quote opens here/],
  ["a record above the limit", `${CLEAN}"${"x".repeat(70 << 20)}`, /prices:14: a record is longer than 64 MB/],
  ["mostly bad rows", withDates("soon"), /prices: most rows are bad \(12 of 12\)/],
])("%s is refused by name", async (_, prices, message) => {
  const options = { cwd: folder({ prices }), env: { NODE_OPTIONS: "--max-old-space-size=128" } };
  const result = await millrace("run stocks/top-growth --prices prices", options);
  expect(result).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringMatching(message) });
});
