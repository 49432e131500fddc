// The end of every chain: from the last step's lines to the format that the user asked for.

import { holdsJson, JSON_NUMBER } from "../../lib/lines/codec/typed-cells.ts";
import csv from "../../lib/lines/csv/csv-stringify.packed.ts";
import { delimiterFor } from "../../lib/lines/csv/delimited.ts";
import { cellOfField, cellsOf, type Formatter, fieldsOfRows, isFormula } from "../../lib/lines/csv/result-cells.ts";
import type { PlannedOutput } from "../plan/plan.ts";

export const FORMATS = ["csv", "tsv", "jsonl", "table", "excel", "parquet"] as const;

/** `rows` is what `run` gives a program: JSON Lines with each column as the job declares it, whatever type it was stored in. */
export type OutputFormat = (typeof FORMATS)[number] | "rows";

/** The formats in which a row does not depend on the others. */
export type RowFormat = Exclude<OutputFormat, "table" | "parquet">;

export function headerOf({ columns }: PlannedOutput, format: RowFormat): string {
  const names = columns.map(([name]) => name);
  if (format === "excel") return `\uFEFF${excelRow(names.map(asText))}`;
  return format === "jsonl" || format === "rows"
    ? ""
    : csv().stringify([names], { delimiter: delimiterOf(format), quoted_match: /\r/ });
}

export function delimiterOf(format: OutputFormat): string | undefined {
  return format === "csv" ? "," : format === "tsv" ? "\t" : undefined;
}

export function formatterOf(output: PlannedOutput, format: RowFormat): Formatter {
  const delimiter = delimiterOf(format);
  if (delimiter !== undefined) return delimiterFor(output, delimiter);
  const [rowsOf, encode] =
    format === "excel" ? [cellsOf, excelEncoder(output)] : [fieldsOfRows, jsonEncoder(output, format === "jsonl")];
  return (lines) => {
    const rows = rowsOf(lines, output);
    return { data: Buffer.from(rows.map(encode).join("")), rows: rows.length, formulas: 0 };
  };
}

/** Numbers keep their digits, so nothing is rounded on the way. */
function jsonEncoder({ columns }: PlannedOutput, keepsStoredTypes: boolean): (fields: string[]) => string {
  const keys = columns.map(([name]) => `${JSON.stringify(name)}:`);
  const value = (field: string, column: number) => {
    const [, type, stored] = columns[column];
    const cell = cellOfField(field, stored);
    if (stored === undefined || !keepsStoredTypes)
      return cell === "" ? "null" : type === "number" && JSON_NUMBER.test(cell) ? cell : JSON.stringify(cell);
    // JSON has line ends only between its tokens.
    return field === "" ? "null" : holdsJson(field, stored) ? cell.replace(/[\r\n]/g, " ") : JSON.stringify(cell);
  };
  return (fields) => `{${fields.map((field, column) => keys[column] + value(field, column)).join(",")}}\n`;
}

function excelEncoder({ columns }: PlannedOutput): (row: string[]) => string {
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
  return csv().stringify([cells], { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ });
}
