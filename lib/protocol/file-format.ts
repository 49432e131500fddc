// How a file is laid out. It is detected once from the file's head, and handed as JSON to the task of each split.

import type { DateOrder } from "../values/dates.ts";
import type { DecimalMark } from "../values/numbers.ts";
import type { StoredType } from "../values/stored-types.ts";

/** `double` writes a quote inside quotes as `""`, and `backslash` also as `\"`. */
export const QUOTINGS = ["double", "backslash", "none"] as const;
export type Quoting = (typeof QUOTINGS)[number];

/** What type inference finds out about a column. Some cells, such as `1,234`, cannot be read until it has. */
export interface Answers {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** What most of its cells are. Only in text is `NA` a name. */
  holds?: "numbers" | "times" | "text";
}

export type Question = keyof Answers;

export interface ColumnFormat extends Answers {
  /**
   * The answers that were guessed, since none of the column's own cells showed them. A later cell that disproves one
   * stops the job.
   */
  guessed?: Question[];
}

export interface Dialect {
  /** `part` is a part file of a job's output: tab-separated and escaped. `text` is bare lines. */
  syntax: "csv" | "part" | "jsonl" | "text" | "parquet";
  delimiter: string;
  quote: Quoting;
  /** For a part file whose cells came from typed files: each column's type. Its fields may then have marks. */
  types?: (StoredType | null)[];
}

/** All that a reader must know of a file to read any split of it. Every split has the same one. It travels as JSON. */
export interface FileFormat extends Dialect {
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
  /**
   * By `=` and the column's name, so that no name is taken for one of Object's. Nothing is inferred until a cell needs
   * it.
   */
  columns: Record<string, ColumnFormat | undefined>;
  /** What was assumed about the file, for the user to see. */
  notes: string[];
  /** The first row, if it was taken for data on a guess: it is all text, and could be a header with other names. */
  firstRow?: string;
}
