// A pipeline's value as one field of a line.
//
// Nothing declares the types of a pipeline's columns, so each field must say what it holds. It must also sort as the value
// does, since the shuffle is `sort`. The first character settles both:
//
//     null  false   true   −1     7    ""  "#1"  "Oslo"  "é"   [1]   { a: 1 }
//     !     !false  !true  #Z8~   #a7  '   '#1   Oslo    ~'é   ~[1]  ~{"a":1}
//
// Text must sort by its own bytes, which the usual escapes would upset. So a control character is written as a space, `!`
// and its letter: a tab is ` !I`. A space that is last, or before a character below `#`, is followed by `"`. No value then
// holds two spaces in a row, and two spaces sort before all that a value can go on with. So they can part values within
// one field, as a tab parts fields.

import type { ByteField, Field } from "../../lines/codec/fields.ts";
import { field } from "../../lines/codec/fields.ts";
import { sortable } from "../../lines/codec/sortable.ts";
import { compareText } from "../../lines/sort/text-order.ts";
import { plainNumber } from "../../values/decimal.ts";
import { JobError } from "../../values/errors.ts";
import { describe, Misuse } from "../../values/misuse.ts";
import type { Fields } from "../graph/nodes.ts";

export const SEPARATOR = "  ";

const [QUOTE, HASH, TILDE] = [39, 35, 126];
const NEEDS_ESCAPES = /[\0- \ud800-\udfff]/;
/** Half a surrogate pair has no UTF-8, and is escaped too. */
const UNWRITABLE = /[\0-\x1f]|\p{Cs}/gu;

function escapeText(text: string): string {
  if (!NEEDS_ESCAPES.test(text)) return text;
  const nameOf = (code: number) => (code < 32 ? String.fromCharCode(64 + code) : `u${code.toString(16)}`);
  return text
    .replace(UNWRITABLE, (unit) => `\0${nameOf(unit.charCodeAt(0))}`)
    .replace(/ (?![^\0-"])/g, ' "')
    .replaceAll("\0", " !");
}

function unescapeText(text: string): string {
  if (!text.includes(" ")) return text;
  return text.replace(/ (?:"|!u(....)|!(.))/g, (_, hex, letter) =>
    String.fromCharCode(hex ? Number.parseInt(hex, 16) : letter ? letter.charCodeAt(0) - 64 : 32),
  );
}

export function isRecord(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Describes the first thing in a value that cannot be shuffled. Undefined if there is none. */
export function unshuffleable(value: unknown): string | undefined {
  if (typeof value === "string" || typeof value === "boolean" || value === null || value === undefined)
    return undefined;
  if (typeof value === "number" && Number.isFinite(value)) return undefined;
  if (!Array.isArray(value) && !isRecord(value)) return describe(value);
  for (const inner of Object.values(value)) {
    const found = unshuffleable(inner);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** JSON in which each object's keys are sorted, so that equal values have one text. */
export function sortedJson(value: unknown): string {
  if (Array.isArray(value)) return `[${Array.from(value, sortedJson).join(",")}]`;
  if (isRecord(value)) {
    const names = Object.keys(value).filter((name) => value[name] !== undefined);
    return `{${names.sort(compareText).map((name) => `${JSON.stringify(name)}:${sortedJson(value[name])}`)}}`;
  }
  const found = unshuffleable(value);
  if (found !== undefined) throw new Misuse(`A pipeline cannot shuffle ${found}.`);
  return JSON.stringify(value ?? null);
}

export function encodeValue(value: unknown): string {
  if (typeof value === "string") {
    const text = escapeText(value);
    const first = text.charCodeAt(0);
    return first >= TILDE ? `~'${text}` : first > QUOTE ? text : `'${text}`;
  }
  if (typeof value === "number" && Number.isFinite(value)) return `#${sortable(value)}`;
  if (typeof value === "boolean") return `!${value}`;
  return value === null || value === undefined ? "!" : `~${escapeText(sortedJson(value))}`;
}

const CONSTANTS = new Map(Object.entries({ "!": null, "!false": false, "!true": true }));

export function decodeValue(encoded: string): unknown {
  const first = encoded.charCodeAt(0);
  if (first > QUOTE && first < TILDE) return unescapeText(encoded);
  if (first === HASH) return field.sortable.read(encoded.slice(1));
  if (first === QUOTE) return unescapeText(encoded.slice(1));
  if (first === TILDE)
    return encoded[1] === "'" ? unescapeText(encoded.slice(2)) : JSON.parse(unescapeText(encoded.slice(1)));
  if (CONSTANTS.has(encoded)) return CONSTANTS.get(encoded);
  throw new JobError(`Expected a pipeline's value but read "${encoded}". Is this the output of the matching mapper?`);
}

/** Its two byte methods take numbers and plain words without a string between, and leave all else to the functions above. */
export const valueField: ByteField<unknown> = {
  write: encodeValue,
  read: decodeValue,
  writeBytes(buffer, value) {
    if (typeof value === "number") {
      buffer.reserve(2);
      buffer.byte(HASH);
      buffer.sortable(value);
    } else if (typeof value !== "string" || !(value.charCodeAt(0) > QUOTE) || !buffer.ascii(value, 33, TILDE - 1)) {
      buffer.encoded(encodeValue(value));
    }
  },
  readBytes(line, index) {
    const { bytes } = line;
    const start = line.endOf(index - 1) + 1;
    const isPositive = bytes[start] === HASH && bytes[start + 1] >= 97 && bytes[start + 1] < 122;
    const number = isPositive ? plainNumber(bytes, start + 2, line.endOf(index), 46) : Number.NaN;
    return Number.isNaN(number) ? decodeValue(line.encoded(index)) : number;
  },
};

/** Sorts in the exact reverse order. It is only sorted by, so the value itself must travel in another field. */
export const descendingField: Field<unknown> = {
  write(value) {
    if (typeof value === "number") return encodeValue(-value);
    if (typeof value === "boolean") return value ? "$true" : "%false";
    return value === null || value === undefined ? "&" : `!${field.descending(valueField).write(value)}`;
  },
  read: () => null,
};

/** For text that has no tab or line end, such as JSON. */
export const verbatimField: Field<string> = { write: (text) => text, read: (text) => text };

/** The order of the shuffle. */
export function compareValues(a: unknown, b: unknown): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const areWords = typeof a === "string" && typeof b === "string" && !NEEDS_ESCAPES.test(a) && !NEEDS_ESCAPES.test(b);
  return areWords ? compareText(a, b) : compareText(encodeValue(a), encodeValue(b));
}

/** The value as it would come out of a shuffle: a copy, with sorted keys. A long text may be a slice of a longer one. */
export function asShuffled(value: unknown): unknown {
  const needsCopy = typeof value === "object" || (typeof value === "string" && value.length > 12);
  return needsCopy ? JSON.parse(sortedJson(value)) : (value ?? null);
}

/** A copy of the lists and plain objects in a value, so that one reader's changes reach no other. */
export function copied<T>(value: T): T {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(copied) as T;
  return isRecord(value)
    ? (Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, copied(inner)])) as T)
    : value;
}

/** About how many bytes a value takes on the heap. */
export function sizeInMemory(value: unknown): number {
  if (typeof value === "string") return 24 + value.length;
  if (typeof value !== "object" || value === null) return 16;
  let bytes = 32;
  for (const inner of Array.isArray(value) ? value : Object.values(value)) bytes += sizeInMemory(inner);
  return bytes;
}
