// A field is text, and an empty one is null. That cannot say all that a cell of Parquet or JSON can. So where a column has
// a stored type, and only there, a field may begin with a mark:
//
//   \s   it is text, though it is empty, or spells JSON in a column of the type `any`
//   \j   it is JSON, such as a number, though its column is of the type `string`
//
// Most fields need neither, and read as they do in any other column.

import { isNumberType, type StoredType } from "../../values/stored-types.ts";
import { escapeField, unescapeField } from "./escape.ts";

export const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i;

/** Python's words for the numbers that JSON lacks. */
export const NOT_FINITE = /^(NaN|-?Infinity)$/;

/** Whether a text is the JSON of a number, a boolean, a list or an object. */
export function spellsJson(text: string): boolean {
  if (text[0] === "[" || text[0] === "{") return isJson(text);
  return JSON_NUMBER.test(text) || text === "true" || text === "false" || NOT_FINITE.test(text);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text.replace(/NaN|Infinity/g, "0"));
    return true;
  } catch {
    return false;
  }
}

/** The field for a cell that is not null. `isText` is false if `text` is its JSON. */
export function markedField(text: string, isText: boolean, type: StoredType | undefined): string {
  const field = escapeField(text);
  if (!isText) return type === "string" ? `\\j${field}` : field;
  return type !== undefined && (text === "" || (type === "any" && spellsJson(text))) ? `\\s${field}` : field;
}

/** A field's text. */
export function unmarked(field: string): string {
  return unescapeField(field.startsWith("\\s") || field.startsWith("\\j") ? field.slice(2) : field);
}

/** Whether a field that is not empty holds JSON, and not text. */
export function holdsJson(field: string, type: StoredType): boolean {
  if (field.startsWith("\\s") || field.startsWith("\\j")) return field[1] === "j";
  if (type === "json") return isJson(unescapeField(field));
  return (type === "any" || type === "boolean" || isNumberType(type)) && spellsJson(unescapeField(field));
}
