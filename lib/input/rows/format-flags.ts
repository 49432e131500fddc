import { param, type ValuesOf } from "../../job/params.ts";
import { QUOTINGS } from "../../protocol/file-format.ts";
import type { DateOrder } from "../../values/dates.ts";
import type { DecimalMark } from "../../values/numbers.ts";
import { encodingNamed } from "../bytes/recode.ts";

const DELIMITERS: Record<string, string> = {
  tab: "\t",
  "\\t": "\t",
  comma: ",",
  semicolon: ";",
  pipe: "|",
  space: " ",
  "^A": "\x01",
};

/** The flags that settle a file's format. Every mapper and `millrace run` take them. */
export const formatParams = {
  delimiter: param.optional(
    param.custom({ about: "the character between cells, or `tab`; found by itself", placeholder: "CHAR" }, (text) => {
      const delimiter = (Object.hasOwn(DELIMITERS, text) ? DELIMITERS[text] : text).replace(
        /^\\(?:x|u00)([0-7][\da-f])$|^\\([01][0-7]{2})$/i,
        (_, hex?: string, octal = "") =>
          String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8)),
      );
      if (/^[^"\r\n\x80-\uffff]$/.test(delimiter)) return delimiter;
      throw new Error("expected one ASCII character, `tab`, or a code such as \\x01");
    }),
  ),
  quote: param.optional(
    param.custom(
      { about: "how cells are quoted; `none` makes a quote just a character", placeholder: QUOTINGS.join("|") },
      (text) => {
        const quoting = QUOTINGS.find((name) => name === (text === '"' ? "double" : text));
        if (quoting !== undefined) return quoting;
        throw new Error(`expected one of ${QUOTINGS.join(", ")}`);
      },
    ),
  ),
  encoding: param.optional(
    param.custom({ about: "needed for other than UTF-8, UTF-16 and Windows-1252", placeholder: "NAME" }, encodingNamed),
  ),
  dateOrder: param.optional(
    param.custom(
      { about: "how to read 4/12/2022; judged for each column", placeholder: "mdy|dmy" },
      (text): DateOrder => {
        if (/^(mdy|month-first)$/i.test(text)) return "mdy";
        if (/^(dmy|day-first)$/i.test(text)) return "dmy";
        throw new Error("expected mdy or dmy");
      },
    ),
  ),
  decimal: param.optional(
    param.custom({ about: "the decimal mark; judged for each column", placeholder: ".|," }, (text): DecimalMark => {
      if (/^(\.|point|dot)$/.test(text)) return ".";
      if (/^(,|comma)$/.test(text)) return ",";
      throw new Error("expected . or ,");
    }),
  ),
  missing: param.list(param.text({ about: "one more way to write a missing value; may repeat" })),
  columns: param.optional(
    param.custom({ about: "the columns of a file that has no header", placeholder: "A,B,…" }, (text) =>
      text.split(",").map((name) => name.trim()),
    ),
  ),
  headerLine: param.optional(
    param.integer({ about: "the line, from 1, on which the header stands; found by itself", min: 1 }),
  ),
  ragged: param.switch({ about: "the cells that a short row lacks are missing values" }),
};

export type FormatFlags = Partial<ValuesOf<typeof formatParams>>;

/** These came after the first release, so a job's or a script's own flag of the same name wins. */
export const YIELDING_FLAGS: readonly string[] = [
  "quote",
  "missing",
  "keep",
  "until",
  "expectNumber",
  "expectFields",
  "headerLine",
  "ragged",
];
