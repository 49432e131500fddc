export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function parseJsonObject(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    // Python writes a missing number as NaN, which JSON lacks.
    const mended = text.includes("NaN") ? withoutNaN(text) : text;
    return mended === text ? undefined : parseJsonObject(mended);
  }
}

function withoutNaN(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|NaN/g, (token) => {
    if (token === '"') inString = !inString;
    return token === "NaN" && !inString ? "null" : token;
  });
}

/** The keys that lead to `u.id` in a record, or undefined if none do. A key of that very name comes first. */
export function pathTo(record: JsonObject, name: string): string[] | undefined {
  if (Object.hasOwn(record, name)) return [name];
  for (let dot = name.lastIndexOf("."); dot > 0; dot = name.lastIndexOf(".", dot - 1)) {
    const key = name.slice(0, dot);
    const inner = record[key];
    const rest = isObject(inner) && Object.hasOwn(record, key) ? pathTo(inner, name.slice(dot + 1)) : undefined;
    if (rest) return [key, ...rest];
  }
  return undefined;
}

export function valueAt(record: JsonObject, name: string): unknown {
  if (Object.hasOwn(record, name)) return record[name];
  return pathTo(record, name)?.reduce<unknown>((object, key) => (object as JsonObject)[key], record);
}

/** A number that a double would round, as its digits. */
export class Digits {
  constructor(readonly text: string) {}
}

/** Lists and objects reach a column as JSON. */
export function textOf(value: unknown): string {
  if (value instanceof Digits) return value.text;
  return typeof value === "object" ? jsonOf(value) : String(value);
}

function jsonOf(value: unknown): string {
  if (value instanceof Digits || typeof value === "bigint") return textOf(value);
  if (Array.isArray(value)) return `[${value.map(jsonOf).join()}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? "null";
  return `{${Object.entries(value)
    .map(([key, inner]) => `${JSON.stringify(key)}:${jsonOf(inner)}`)
    .join()}}`;
}
