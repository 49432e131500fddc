// Numbers encoded so that byte order is numeric order.
//
// A letter gives the count of whole digits: 7 is `a7`, 42.5 is `b42.5`, 2016 is `d2016`. A negative number takes
// a capital that counts down, has each digit d replaced by 9 − d, and ends in `~`: −42.5 is `Y57.4~`.
// From 26 digits on, the letter is `z` (or `A`) and the count follows in nine digits.

import { digitsOf, Fraction } from "../../values/fraction.ts";

const LONG = 26;
const PLAIN = /^(?!-0$)-?(0|[1-9]\d*)(\.\d*[1-9])?$/;

/** Encodes a number so that byte order is numeric order, for use in a key. One of any size may be given as text. */
export function sortable(value: number | bigint | string | Fraction): string {
  const text = typeof value !== "string" ? digitsOf(value) : PLAIN.test(value) ? value : Fraction.of(value).toString();
  const negative = text.charCodeAt(0) === 45;
  const digits = negative ? text.slice(1) : text;
  const point = digits.indexOf(".");
  const count = point < 0 ? digits.length : point;
  const body = count < LONG ? digits : String(count).padStart(9, "0") + digits;
  const letter = Math.min(count, LONG);
  if (!negative) return String.fromCharCode(96 + letter) + body;
  return `${String.fromCharCode(91 - letter)}${complement(body)}~`;
}

/** The decimal digits of what `sortable` encoded. */
export function unsortable(field: string): string {
  const body = field.slice(field[0] === "z" || field[0] === "A" ? 10 : 1);
  return field[0] >= "a" ? body : `-${complement(body.slice(0, -1))}`;
}

function complement(digits: string): string {
  const bytes = Buffer.from(digits, "latin1");
  for (let i = 0; i < bytes.length; i++) if (bytes[i] >= 48 && bytes[i] <= 57) bytes[i] = 105 - bytes[i];
  return bytes.toString("latin1");
}
