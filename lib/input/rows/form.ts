import type { DateOrder } from "../../values/dates.ts";
import type { DecimalMark } from "../../values/numbers.ts";
import type { FormFlags, Quoting } from "./form-flags.ts";

/** What a column's cells may leave open, and others of them settle. */
export interface Answers {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** What most of its cells are. Only in text is `NA` a name. */
  holds?: "numbers" | "times" | "text";
}

export type Question = keyof Answers;

export interface ColumnForm extends Answers {
  /** The answers that the column's own cells did not show. One that shows otherwise stops the job. */
  guessed?: Question[];
}

export interface Dialect {
  /** `part` is a part file of a job's output: tab-separated and escaped. `text` is bare lines. */
  syntax: "csv" | "part" | "jsonl" | "text" | "parquet";
  delimiter: string;
  quote: Quoting;
}

/** All that a reader must know of a file to read any split of it. Every split has the same one. It travels as JSON. */
export interface Form extends Dialect {
  /** The file's columns, from its header or by position; for JSON Lines, the keys seen so far. */
  names: string[];
  /** The header's cells, as a repeat of it would have them. */
  header?: string[];
  /** Unnamed columns at the end that are empty all through the head, as a spreadsheet leaves them. */
  spare: string[];
  /** Columns with one value for the whole file, from its path or its header. */
  constants: [name: string, text: string][];
  /** A row may stop after this many cells, since the columns beyond have no name. */
  leastCells: number;
  /** How many bytes, after any byte-order mark, are taken by the header and what stands above it. */
  dataStart: number;
  /** The number of lines in those bytes. */
  linesAbove: number;
  /** What holds for every column, by a flag or by the syntax. */
  given: Answers;
  /** What the first rows show when all columns are taken together, for a column that shows nothing itself. */
  hints: Answers;
  /** By `=` and the column's name. A question stays open until a cell needs it. */
  columns: Record<string, ColumnForm | undefined>;
  /** What was assumed about the file, for the user to see. */
  notes: string[];
  /** The first row, if it was taken for data on a guess: it is all text, and could be a header with other names. */
  firstRow?: string;
}

/** Notes travel as counters, whose names are short and cannot hold a file name. Any other note is its own text. */
export const NOTES: Record<string, string> = {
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
  title: "Lines above a header were passed over as its title. If they are rows, pass --delimiter or --columns.",
  "values-as-header":
    "A file's first row was taken for its header, though it holds values. If it has none, pass --columns.",
  "named-by-file": "A file lacks a column that its own name can stand for, such as the ticker, so its name was used.",
};

/** The form of a file that has no header, and one row on each line. */
export function plainForm(syntax: Form["syntax"], names: string[], { decimal, dateOrder }: FormFlags): Form {
  const layout = { delimiter: "\t", quote: "none", leastCells: names.length, dataStart: 0, linesAbove: 0 } as const;
  const spelling = { given: { decimal, dateOrder }, hints: {}, columns: {} };
  return { syntax, names, ...layout, spare: [], constants: [], ...spelling, notes: [] };
}

export function columnForm(form: Form, name: string): ColumnForm {
  const { decimal, dateOrder, holds } = form.given;
  const own = form.columns[`=${name}`] ?? { decimal, dateOrder, holds };
  form.columns[`=${name}`] = own;
  return own;
}

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell.trim() === "");
}

/** Whether a record has the file's number of cells, but for empty ones at its end. */
export function hasWidth(cells: readonly string[], { names, leastCells }: Form): boolean {
  return cells.length >= leastCells && (cells.length <= names.length || isBlank(cells.slice(names.length)));
}
