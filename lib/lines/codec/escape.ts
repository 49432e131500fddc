// The line format: one record a line, tabs between fields, and tab, CR, LF and backslash escaped.

import { wrongValue } from "../../values/misuse.ts";

const SPECIAL = /[\\\t\n\r]/;
const UNESCAPES = new Map(Object.entries({ "\\": "\\", t: "\t", n: "\n", r: "\r" }));

export function escapeField(text: string): string {
  if (typeof text !== "string") return escapeField(loneText(text));
  // On long text, four searches for one character each are quicker than one pattern.
  if (text.length < 100 && !SPECIAL.test(text)) return text;
  return text.replaceAll("\\", "\\\\").replaceAll("\t", "\\t").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
}

/** A reducer's key is a list, and one of a single part is often passed on whole. */
function loneText(value: unknown): string {
  if (Array.isArray(value) && value.length === 1 && typeof value[0] === "string") return value[0];
  const remedy =
    value === null
      ? "Declare it as field.optional(field.text)."
      : "Check its source, or declare another kind of field.";
  throw wrongValue("field.text takes text", value, remedy);
}

/** A backslash before any other character stands for itself. */
export function unescapeField(field: string): string {
  let text = "";
  let copied = 0;
  for (let at = field.indexOf("\\"); at >= 0; at = field.indexOf("\\", Math.max(at + 1, copied))) {
    const meaning = UNESCAPES.get(field[at + 1]);
    if (meaning === undefined) continue;
    text += field.slice(copied, at) + meaning;
    copied = at + 2;
  }
  return copied === 0 ? field : text + field.slice(copied);
}

/** The index of the tab that ends the first `count` fields, or the line's length. */
export function endOfFields(line: string, count: number): number {
  let end = -1;
  for (let field = 0; field < count; field++) {
    end = line.indexOf("\t", end + 1);
    if (end < 0) return line.length;
  }
  return Math.max(end, 0);
}
