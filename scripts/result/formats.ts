// The end of every chain: from the last step's lines to the format that the user asked for.

import { stringify } from "csv-stringify/sync";
import { unescapeField } from "../../lib/lines/escape.ts";
import type { PlannedOutput } from "../plan/plan.ts";
import { DelimitedWriter, isFormula, wrongWidth } from "./delimited.ts";
import { TerminalTable } from "./terminal-table.ts";

export const FORMATS = ["csv", "tsv", "jsonl", "table", "excel"] as const;
export type Format = (typeof FORMATS)[number];

/** The bytes may be reused once the promise settles. */
export type Write = (data: Buffer | string) => Promise<void> | void;

export interface Written {
  rows: number;
  /** Cells of plain CSV or TSV that a spreadsheet would run. */
  formulas: number;
}

export async function writeRows(
  chunks: AsyncIterable<Buffer>,
  output: PlannedOutput,
  format: Format,
  write: Write,
): Promise<Written> {
  const batches = wholeLines(chunks, output);
  const names = output.columns.map(([name]) => name);
  if (format === "csv" || format === "tsv") {
    const delimiter = format === "csv" ? "," : "\t";
    const writer = new DelimitedWriter(output, delimiter.charCodeAt(0));
    // The header waits for the first rows, so that a `sort` that fails at once leaves nothing on stdout.
    let header = stringify([names], { delimiter, quoted_match: /\r/ });
    for await (const lines of batches) {
      const rows = writer.convert(lines);
      await write(header === "" ? rows : Buffer.concat([Buffer.from(header), rows]));
      header = "";
    }
    await write(header);
    return { rows: writer.rows, formulas: writer.formulas + names.filter(isFormula).length };
  }

  const table = new TerminalTable(output.columns);
  const spell = { jsonl: jsonSpeller(output), excel: excelSpeller(output), table: (row: string[]) => table.add(row) }[
    format
  ];
  if (format === "excel") await write(`\uFEFF${excelRow(names.map(asText))}`);
  let rows = 0;
  for await (const lines of batches) {
    const batch = cellsOf(lines, output);
    rows += batch.length;
    await write(batch.map(spell).join(""));
  }
  if (format === "table") await write(table.end());
  return { rows, formulas: 0 };
}

/** Regroups chunks so that each ends at a line's end, and supplies the job's rows for an empty result. */
async function* wholeLines(chunks: AsyncIterable<Buffer>, output: PlannedOutput): AsyncGenerator<Buffer> {
  let unfinished: Buffer[] = [];
  let empty = true;
  for await (const chunk of chunks) {
    empty &&= chunk.length === 0;
    const end = chunk.lastIndexOf(10) + 1;
    if (end > 0) {
      yield unfinished.length === 0 ? chunk.subarray(0, end) : Buffer.concat([...unfinished, chunk.subarray(0, end)]);
      unfinished = [];
    }
    if (end < chunk.length) unfinished.push(Buffer.from(chunk.subarray(end)));
  }
  if (unfinished.length > 0) yield Buffer.concat([...unfinished, Buffer.from("\n")]);
  for (const line of empty ? output.whenEmpty : []) yield Buffer.from(`${"\t".repeat(output.sortFields)}${line}\n`);
}

/** The result's cells, some rows at a time. */
export async function* rowBatches(chunks: AsyncIterable<Buffer>, output: PlannedOutput): AsyncGenerator<string[][]> {
  for await (const lines of wholeLines(chunks, output)) yield cellsOf(lines, output);
}

function cellsOf(lines: Buffer, output: PlannedOutput): string[][] {
  return lines
    .toString("utf8", 0, lines.length - 1)
    .split("\n")
    .map((line) => {
      const fields = line.split("\t").slice(output.sortFields);
      if (fields.length !== output.columns.length) throw wrongWidth(output, line);
      return fields.map(unescapeField);
    });
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i;

/** Numbers keep their digits, so nothing is rounded on the way. */
function jsonSpeller({ columns }: PlannedOutput): (row: string[]) => string {
  const keys = columns.map(([name]) => `${JSON.stringify(name)}:`);
  const value = (cell: string, column: number) =>
    cell === "" ? "null" : columns[column][1] === "number" && JSON_NUMBER.test(cell) ? cell : JSON.stringify(cell);
  return (row) => `{${row.map((cell, column) => keys[column] + value(cell, column)).join(",")}}\n`;
}

function excelSpeller({ columns }: PlannedOutput): (row: string[]) => string {
  return (row) =>
    excelRow(
      row.map((cell, column) => (columns[column][1] === "number" && JSON_NUMBER.test(cell) ? cell : asText(cell))),
    );
}

function asText(cell: string): string {
  return isFormula(cell) || /^\+/.test(cell) ? `'${cell}` : cell;
}

/** Semicolons and tabs are quoted too: where Excel cuts cells at those, `a;=1+1` would hold a formula. */
function excelRow(cells: string[]): string {
  return stringify([cells], { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ });
}
