import { finite, plainNumber, spellNumber } from "../values/decimal.ts";
import { JobError } from "../values/errors.ts";
import { escapeField, unescapeField } from "./escape.ts";
import { LineBuffer } from "./line-buffer.ts";
import { sortable, unsortable } from "./sortable.ts";

/** How a value is spelled in a line. `write` must leave no tab, CR or LF in its result. */
export interface Field<T> {
  write(value: T): string;
  read(field: string): T;
}

function readNumber(digits: string, field: string): number {
  const value = digits === "" ? Number.NaN : Number(digits);
  if (Number.isFinite(value)) return value;
  throw new JobError(`Expected a number but read "${field}". Is this the output of the matching mapper?`);
}

const text: Field<string> = { write: escapeField, read: unescapeField };

const number: Field<number> = {
  write: (value) => spellNumber(finite(value)),
  read: (field) => readNumber(field, field),
};

const sortableNumber: Field<number> = {
  write: (value) => sortable(finite(value)),
  read: (field) => readNumber(/^[A-Za-z]\d/.test(field) ? unsortable(field) : "", field),
};

const spelling = /* @__PURE__ */ new LineBuffer(0);

/** Spelled and read as bytes, with no string for each number. */
const numbers: Field<readonly number[]> = {
  write(values) {
    spelling.at = 0;
    for (let i = 0; i < values.length; i++) {
      if (i > 0) spelling.byte(32);
      spelling.number(values[i]);
    }
    return spelling.bytes.latin1Slice(0, spelling.at);
  },
  read(spelled) {
    spelling.at = 0;
    spelling.binary(spelled);
    const values: number[] = [];
    for (let start = 0, end = 0; start < spelled.length; start = ++end) {
      while (end < spelled.length && spelling.bytes[end] !== 32) end++;
      const value = plainNumber(spelling.bytes, start, end, 46);
      values.push(Number.isNaN(value) ? number.read(spelled.slice(start, end)) : value);
    }
    return values;
  },
};

const cells: Field<string> = {
  write: (bytes) => Buffer.from(bytes, "latin1").toString(),
  read: (spelled) => Buffer.from(spelled).toString("latin1"),
};

/** The kinds of field. Use `sortable` for a number whose order matters, as in a key. */
export const field = {
  text,
  number,
  sortable: sortableNumber,
  /** A list of numbers, with spaces between. */
  numbers,
  /**
   * Any number of fields, left as they stand in the line: escaped, with tabs between, and a character for each byte.
   * They can be cut and joined at tabs, and are passed on unparsed. A channel that is read has this only as its last.
   */
  cells,
  /** Lets a field be null, which is written as nothing. */
  optional: <T>(inner: Field<T>): Field<T | null> => ({
    write: (value) => (value === null ? "" : inner.write(value)),
    read: (spelled) => (spelled === "" ? null : inner.read(spelled)),
  }),
};
