import { param, type ValuesOf } from "../../job/params.ts";
import type { DateOrder } from "../../values/dates.ts";
import type { DecimalMark } from "../../values/numbers.ts";
import { encodingNamed } from "../bytes/encoding.ts";

/** All that a reader must know of a file to read any split of it. Every split has the same one. It travels as JSON. */
export interface Form {
  /** `part` is a part file of a job's output: tab-separated and escaped. `text` is bare lines. */
  syntax: "csv" | "part" | "jsonl" | "text" | "parquet";
  delimiter: string;
  /** The file's columns, from its header or by position; for JSON Lines, the keys seen in its head. */
  names: string[];
  /** A row may stop after this many cells, since the columns beyond have no name. */
  leastCells: number;
  /** How many bytes, after any byte-order mark, are taken by the header and what stands above it. */
  dataStart: number;
  /** The number of lines in those bytes. */
  linesAbove: number;
  /** Left open until a cell needs it. */
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  /** What was assumed about the file, for the user to see. */
  notes: Note[];
}

/** Notes travel as counters, whose names are short and cannot hold a file name. */
export const NOTES = {
  "month-first":
    "Dates such as 4/12/2022 were read month first, as none showed the order. If not, pass --date-order dmy.",
  "day-first": "Dates such as 4.12.2022 were read day first, as none showed the order. If not, pass --date-order mdy.",
  "windows-1252": "Some text is not UTF-8 and was read as Windows-1252. If it looks wrong, pass --encoding.",
  "extra-columns": "A file has no header and extra columns, so its first were read. To name others, pass --columns.",
  "late-keys":
    "Some JSON records have keys that the first records lack, and those were left out. List them in --columns.",
};
export type Note = keyof typeof NOTES;

const DELIMITERS: Record<string, string> = {
  tab: "\t",
  "\\t": "\t",
  comma: ",",
  semicolon: ";",
  pipe: "|",
  space: " ",
};

/** The flags that settle a file's form. Every mapper and `millrace run` take them. */
export const formParams = {
  delimiter: param.optional(
    param.custom({ about: "the character between cells, or `tab`; found by itself", placeholder: "CHAR" }, (text) => {
      const delimiter = DELIMITERS[text] ?? text;
      if (/^[^"\r\n\x80-\uffff]$/.test(delimiter)) return delimiter;
      throw new Error("expected one ASCII character, or `tab`");
    }),
  ),
  encoding: param.optional(
    param.custom({ about: "needed for other than UTF-8, UTF-16 and Windows-1252", placeholder: "NAME" }, encodingNamed),
  ),
  dateOrder: param.optional(
    param.custom(
      { about: "how to read 4/12/2022; judged for each file", placeholder: "mdy|dmy" },
      (text): DateOrder => {
        if (/^(mdy|month-first)$/i.test(text)) return "mdy";
        if (/^(dmy|day-first)$/i.test(text)) return "dmy";
        throw new Error("expected mdy or dmy");
      },
    ),
  ),
  decimal: param.optional(
    param.custom({ about: "the decimal mark; judged for each file", placeholder: ".|," }, (text): DecimalMark => {
      if (/^(\.|point|dot)$/.test(text)) return ".";
      if (/^(,|comma)$/.test(text)) return ",";
      throw new Error("expected . or ,");
    }),
  ),
  columns: param.optional(
    param.custom({ about: "the columns of a file that has no header", placeholder: "A,B,…" }, (text) =>
      text.split(",").map((name) => name.trim()),
    ),
  ),
};

export type FormFlags = Partial<ValuesOf<typeof formParams>>;

export function plainForm(syntax: Form["syntax"], names: string[], flags: FormFlags): Form {
  const { decimal, dateOrder } = flags;
  const layout = { delimiter: "\t", leastCells: names.length, dataStart: 0, linesAbove: 0 };
  return { syntax, names, ...layout, decimal, dateOrder, notes: [] };
}
