import { JobError } from "../../values/errors.ts";
import { unescapeField } from "../codec/escape.ts";
import { unmarked } from "../codec/typed-cells.ts";

/** What the last step's lines hold. */
export interface ResultShape {
  columns: readonly (readonly [name: string, type: string, stored?: string])[];
  sortFields: number;
}

export function wrongResultWidth({ columns, sortFields }: ResultShape, line: string): JobError {
  return new JobError(
    `The last step printed ${line.split("\t").length - sortFields} fields where the job declares ${columns.length} ` +
      `(${columns.map(([name]) => name).join(", ")}). Make the two agree. The line is: ${line.slice(0, 200)}`,
  );
}

/** Whether a spreadsheet would take a cell for a formula. */
export function isFormula(cell: string): boolean {
  return /^\s*[=+\-@]|^[\t\r]/.test(cell) && !/^[-+]?\d+(\.\d+)?$/.test(cell);
}

/** The rows of whole lines, less their sort fields, and still escaped. Latin-1 passes any bytes through unchanged. */
export function fieldsOfRows(lines: Buffer, output: ResultShape, encoding: "utf8" | "latin1" = "utf8"): string[][] {
  return lines
    .toString(encoding, 0, lines.length - 1)
    .split("\n")
    .map((line) => {
      const fields = line.split("\t").slice(output.sortFields);
      if (fields.length !== output.columns.length)
        throw wrongResultWidth(output, Buffer.from(line, encoding).toString());
      return fields;
    });
}

/** Only a column with a stored type has marks. */
export function cellOfField(field: string, stored: string | undefined): string {
  return stored === undefined ? unescapeField(field) : unmarked(field);
}

/** The same rows as text. */
export function cellsOf(lines: Buffer, output: ResultShape, encoding: "utf8" | "latin1" = "utf8"): string[][] {
  const cellOf = (field: string, column: number) => cellOfField(field, output.columns[column][2]);
  return fieldsOfRows(lines, output, encoding).map((fields) => fields.map(cellOf));
}

/** Some rows in their final format. `data` is valid until the next are formatted. */
export interface Formatted {
  data: Buffer;
  rows: number;
  /** Cells of plain CSV or TSV that a spreadsheet would run. */
  formulas: number;
}

/** Takes whole lines. */
export type Formatter = (lines: Buffer) => Formatted;
