import { finite, spellNumber } from "../values/decimal.ts";
import { JobError } from "../values/errors.ts";
import { escapeField, unescapeField } from "./escape.ts";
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

/** The kinds of field. Use `sortable` for a number whose order matters, as in a key. */
export const field = {
  text,
  number,
  sortable: sortableNumber,
  /** Lets a field be null, which is written as nothing. */
  optional: <T>(inner: Field<T>): Field<T | null> => ({
    write: (value) => (value === null ? "" : inner.write(value)),
    read: (spelled) => (spelled === "" ? null : inner.read(spelled)),
  }),
};
