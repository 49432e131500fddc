import type { ColumnFormat, FileFormat } from "../../protocol/file-format.ts";
import type { FormatFlags } from "./format-flags.ts";

/** Notes travel as counters, whose names are short and cannot hold a file name. Any other note is its own text. */
const NOTES: Record<string, string> = {
  "month-first":
    "Dates such as 4/12/2022 were read month first, as none showed the order. If not, pass --date-order dmy.",
  "day-first": "Dates such as 4.12.2022 were read day first, as none showed the order. If not, pass --date-order mdy.",
  "borrowed-mark":
    "Numbers such as 1,234 were read with the decimal mark that other columns show. If not, pass --decimal.",
  "windows-1252": "Some text is not UTF-8 and was read as Windows-1252. If it looks wrong, pass --encoding.",
  "extra-columns": "A file has no header and extra columns, so its first were read. To name others, pass --columns.",
  "unknown-header":
    "A file's first row looks like a header, but does not name the job's columns, so they were taken by position. Check their order, or pass --columns.",
  "by-position":
    "A file's first row is all text, and has none of the job's column names. It was read as data, and the columns by position. If it is a header, use its names in the job; if not, --columns ends this warning.",
  "row-names": "A header is one cell short, so each row's first cell was read as its name, as R writes them.",
  "values-as-header":
    "A file's first row was taken for its header, though it holds values. If it has none, pass --columns.",
  "named-by-file": "A file lacks a column that its own name can stand for, such as the ticker, so its name was used.",
};

export function noteSentence(note: string): string {
  const [, last] = /^title (\d+)$/.exec(note) ?? [];
  if (last === undefined) return Object.hasOwn(NOTES, note) ? NOTES[note] : note;
  return `${last === "1" ? "Line 1" : `Lines 1 to ${last}`} of a file, above its header, ${last === "1" ? "was" : "were"} passed over as its title. If that is wrong, pass --header-line, --delimiter or --columns.`;
}

/** The format of a file that has no header, and one row on each line. */
export function plainFormat(
  syntax: FileFormat["syntax"],
  names: string[],
  { decimal, dateOrder }: FormatFlags,
): FileFormat {
  const layout = { delimiter: "\t", quote: "none", leastCells: names.length, dataStart: 0, linesAbove: 0 } as const;
  const spelling = { given: { decimal, dateOrder }, hints: {}, columns: {} };
  return { syntax, names, ...layout, spare: [], constants: [], ...spelling, notes: [] };
}

export function columnFormat(format: FileFormat, name: string): ColumnFormat {
  const { decimal, dateOrder, holds } = format.given;
  const own = format.columns[`=${name}`] ?? { decimal, dateOrder, holds };
  format.columns[`=${name}`] = own;
  return own;
}

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell.trim() === "");
}

/** Whether a record has the file's number of cells, but for empty ones at its end. */
export function hasWidth(cells: readonly string[], { names, leastCells }: FileFormat): boolean {
  return cells.length >= leastCells && (cells.length <= names.length || isBlank(cells.slice(names.length)));
}
