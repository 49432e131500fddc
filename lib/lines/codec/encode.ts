// A key and its values as the text of a line. This is the plain writer: it defines what the compiled one in compile.ts
// writes, and it explains whatever that one cannot write.

import { isAccumulator, isMisuse, Misuse, wrongValue } from "../../values/misuse.ts";
import type { Field } from "./fields.ts";

/** What a channel was declared with. */
export interface Shape {
  key: readonly unknown[];
  /** Fields, or the classes of accumulators. */
  values: readonly unknown[];
  names: readonly (string | number)[];
  isList: boolean;
}

/** A channel with no key takes any list, so that a reducer can pass on its own key. */
export function encodeKey({ key: fields }: Shape, key: unknown): string[] {
  if (!Array.isArray(key)) throw wrongValue("A key is a list", key, "Write emit([key], value).");
  if (key.length !== fields.length && fields.length > 0) {
    const wanted = `${fields.length} ${fields.length === 1 ? "part" : "parts"}`;
    throw new Misuse(`The channel's key has ${wanted}, but got ${key.length}. Give one for each of its key fields.`);
  }
  return fields.map((kind, i) => encodeField(kind, key[i], i));
}

export function encodeRecord({ values: fields, names, isList }: Shape, value: unknown): string[] {
  if (fields.length > 0 && (typeof value !== "object" || value === null)) {
    const wanted = isList ? `a list of ${names.length}` : `{ ${names.join(", ")} }`;
    throw wrongValue(`The channel's value is ${wanted}`, value, "Write emit([key], value) with that.");
  }
  return fields.map((kind, i) =>
    encodeField(kind, (value as Record<string, unknown>)[names[i]], `The value ${names[i]}`),
  );
}

export function encodeTotals({ names }: Shape, totals: unknown): string[] {
  return names.map((name) => {
    const accumulator = (totals as Record<string, { save(): unknown }>)[name];
    if (!isAccumulator(accumulator))
      throw new Misuse(`The accumulator ${name} was assigned to, as by += or ++. Call its add() instead.`);
    return savedText(accumulator.save());
  });
}

/** What an accumulator's `save` gave, as one field. */
export function savedText(saved: unknown): string {
  const text = writtenText(saved);
  if (!text.includes("\t") && !text.includes("\n") && !text.includes("\r")) return text;
  throw wrongValue(
    "An accumulator's save() must give no tab or line end",
    text,
    "Use JSON.stringify or field.text.write.",
  );
}

/** What a job's own `write` or `save` gave. */
export function writtenText(written: unknown): string {
  if (typeof written === "string") return written;
  if (typeof written === "number" || typeof written === "bigint" || typeof written === "boolean")
    return String(written);
  throw wrongValue("A field's write() and an accumulator's save() must give text", written, "Use JSON.stringify.");
}

/** `place` is a key part's index, or the words for a value. */
function encodeField(kind: unknown, value: unknown, place: number | string): string {
  try {
    return writtenText((kind as Field<unknown>).write(value));
  } catch (error) {
    if (isMisuse(error))
      error.message = `${typeof place === "number" ? `Part ${place + 1} of the key` : place}: ${error.message}`;
    throw error;
  }
}
