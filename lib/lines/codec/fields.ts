import { finite, formatNumber, plainNumber } from "../../values/decimal.ts";
import { JobError } from "../../values/errors.ts";
import { digitsOf, Fraction } from "../../values/fraction.ts";
import { wrongValue } from "../../values/misuse.ts";
import { escapeField, unescapeField } from "./escape.ts";
import { LineBuffer } from "./line-buffer.ts";
import { sortable, unsortable } from "./sortable.ts";

/** How a value is encoded in a line. `write` must leave no tab, CR or LF in its result. */
export interface Field<T> {
  write(value: T): string;
  read(field: string): T;
}

/** @internal A field that can also go straight to and from bytes. `write` and `read` define what those two must do. */
export interface ByteField<T> extends Field<T> {
  writeBytes(buffer: LineBuffer, value: T): void;
  readBytes(line: { bytes: Buffer; endOf(index: number): number; encoded(index: number): string }, index: number): T;
}

function readNumber(digits: string, field: string): number {
  const value = digits === "" ? Number.NaN : Number(digits);
  if (Number.isFinite(value)) return value;
  throw new JobError(`Expected a number but read "${field}". Is this the output of the matching mapper?`);
}

const text: Field<string> = { write: escapeField, read: unescapeField };

const number: Field<number> = {
  write: (value) => (typeof value === "number" ? formatNumber(finite(value)) : digitsOf(value)),
  read: (field) => readNumber(field, field),
};

const sortableNumber: Field<number> = {
  write: (value) => sortable(digitsOf(value)),
  read: (field) => readNumber(/^[A-Za-z]\d/.test(field) ? unsortable(field) : "", field),
};

const scratch = /* @__PURE__ */ new LineBuffer(0);

/** Written and read as bytes, with no string for each number. */
const numbers: Field<readonly number[]> = {
  write(values) {
    if (typeof values !== "object" || values?.length === undefined)
      throw wrongValue("field.numbers takes a list of numbers", values);
    scratch.at = 0;
    for (let i = 0; i < values.length; i++) {
      if (i > 0) scratch.byte(32);
      scratch.number(values[i]);
    }
    return scratch.bytes.latin1Slice(0, scratch.at);
  },
  read(encoded) {
    scratch.at = 0;
    scratch.binary(encoded);
    const values: number[] = [];
    for (let start = 0, end = 0; start < encoded.length; start = ++end) {
      while (end < encoded.length && scratch.bytes[end] !== 32) end++;
      const value = plainNumber(scratch.bytes, start, end, 46);
      values.push(Number.isNaN(value) ? number.read(encoded.slice(start, end)) : value);
    }
    return values;
  },
};

const cells: Field<string> = {
  write(bytes) {
    scratch.at = 0;
    scratch.binary(bytes);
    return scratch.bytes.utf8Slice(0, scratch.at);
  },
  read: (encoded) => Buffer.from(encoded).toString("latin1"),
};

const KINDS = /* @__PURE__ */ new WeakMap<object, string>();

function named<T>(kind: string, made: Field<T>): Field<T> {
  KINDS.set(made, kind);
  return made;
}

/** @internal What a field was declared as, such as `optional(number)`. */
export function kindOfField(declared: object): string {
  return KINDS.get(declared) ?? "own";
}

/** Each byte is taken from 255, in hex. The tilde puts a text after every longer one that begins with it. */
function mirrored<T>(inner: Field<T>): Field<T> {
  const flip = (bytes: Buffer) => Buffer.from(bytes.map((byte) => 255 - byte));
  return {
    write: (value) => `${flip(Buffer.from(inner.write(value))).toString("hex")}~`,
    read: (encoded) => inner.read(flip(Buffer.from(encoded, "hex")).toString()),
  };
}

function descending<T>(inner: Field<T>): Field<T> {
  const negated: Field<number> = {
    write: (value) => sortable(typeof value === "number" ? 0 - value : Fraction.of(digitsOf(value)).times(-1)),
    read: (encoded) => 0 - sortableNumber.read(encoded),
  };
  const isNumber = [number, sortableNumber].includes(inner as Field<unknown> as Field<number>);
  return isNumber
    ? named("descending(sortable)", negated as Field<unknown> as Field<T>)
    : named(`descending(${kindOfField(inner)})`, mirrored(inner));
}

function optional<T>(inner: Field<T>): Field<T | null> {
  return named(`optional(${kindOfField(inner)})`, {
    write: (value) => (value === null ? "" : inner.write(value)),
    read: (encoded) => (encoded === "" ? null : inner.read(encoded)),
  });
}

export function isField(value: unknown): boolean {
  const { write, read } = Object(value);
  return typeof write === "function" && typeof read === "function";
}

const WRAPPED = { optional: new WeakMap<object, unknown>(), descending: new WeakMap<object, unknown>() };

/** Gives the same field for the same inner one, so that `emitter` knows a channel that is declared again. */
function wrapped<T, W>(kind: keyof typeof WRAPPED, inner: Field<T>, wrap: (inner: Field<T>) => W): W {
  if (!isField(inner)) throw wrongValue(`field.${kind} takes a field`, inner, `Write field.${kind}(field.number).`);
  if (!WRAPPED[kind].has(inner)) WRAPPED[kind].set(inner, wrap(inner));
  return WRAPPED[kind].get(inner) as W;
}

/** The kinds of field. Use `sortable` for a number whose order matters, as in a key. */
export const field = {
  /** Any text. */
  text: named("text", text),
  /** A number as it prints. It sorts as text does, so 10 comes before 9. */
  number: named("number", number),
  /** A number that sorts by its value. */
  sortable: named("sortable", sortableNumber),
  /** A list of numbers, with spaces between. */
  numbers: named("numbers", numbers),
  /**
   * Any number of fields, left as they stand in the line: escaped, with tabs between, and a character for each byte.
   * They can be cut and joined at tabs, and are passed on unparsed. A channel that is read has this only as its last.
   */
  cells: named("cells", cells),
  /** Lets a field be null, which is written as nothing. */
  optional: <T>(inner: Field<T>): Field<T | null> => wrapped("optional", inner, optional),
  /** Sorts the other way. Numbers come from the greatest down. */
  descending: <T>(inner: Field<T>): Field<T> => wrapped("descending", inner, descending),
};
