export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Also takes the `NaN` and `Infinity` that Python writes, and gives null for `NaN`. Undefined if the text is no JSON. */
export function parseLenientJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const mended = /NaN|Infinity/.test(text) ? withoutPythonsWords(text) : text;
    return mended === text ? undefined : parseLenientJson(mended);
  }
}

function withoutPythonsWords(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|(?<![\w.+])(?:NaN|Infinity)(?![\w.])/g, (token) => {
    if (token === '"') inString = !inString;
    return inString ? token : token === "NaN" ? "null" : token === "Infinity" ? "1e999" : token;
  });
}

export function parseJsonObject(text: string): JsonObject | undefined {
  const value = parseLenientJson(text);
  return isObject(value) ? value : undefined;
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

/** A value that is no text, as its JSON. */
export class RawJson {
  constructor(readonly text: string) {}

  /** A map's key becomes a property's name. */
  toString(): string {
    return this.text;
  }
}

/** A number whose digits a double would not keep. */
export class Digits extends RawJson {}

/** Lists and objects reach a column as JSON. */
export function textOf(value: unknown): string {
  if (value instanceof RawJson) return value.text;
  return typeof value === "object" ? jsonOf(value) : String(value);
}

function jsonOf(value: unknown): string {
  if (value instanceof RawJson || typeof value === "bigint" || typeof value === "number") return textOf(value);
  if (Array.isArray(value)) return `[${value.map(jsonOf).join()}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? "null";
  return `{${Object.entries(value)
    .map(([key, inner]) => `${JSON.stringify(key)}:${jsonOf(inner)}`)
    .join()}}`;
}
