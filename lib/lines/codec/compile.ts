// The code that writes or reads a channel's lines is compiled for that channel. Each call in it then has one target,
// which V8 can inline, and each object one shape. Names enter the code only as JSON strings.

import { type Shape, writtenText } from "./encode.ts";
import { field } from "./fields.ts";

/** Evaluates an expression, which sees the values in `scope` by their names. */
export function compile<T>(expression: string, scope: Record<string, unknown>): T {
  return new Function(...Object.keys(scope), `return ${expression};`)(...Object.values(scope));
}

/** The code of an object with these names, or of a list if they are numbers. */
export function literal(
  names: readonly (string | number)[],
  isList: boolean,
  value: (index: number) => string,
): string {
  if (isList) return `[${names.map((_, i) => value(i))}]`;
  return `({ ${names.map((name, i) => `${name === "__proto__" ? '["__proto__"]' : JSON.stringify(name)}: ${value(i)}`)} })`;
}

/** The method of a LineBuffer, and of a reader's line, that stands for a built-in field. */
function methodOf(kind: unknown): string | undefined {
  const methods = new Map<unknown, string>([
    [field.text, "text"],
    [field.number, "number"],
    [field.sortable, "sortable"],
    [field.cells, "binary"],
  ]);
  return methods.get(kind);
}

/**
 * Code that writes values into `buffer`, with tabs between: `buffer.text(key[0]); buffer.byte(9); …`. It needs
 * `writingScope`.
 */
export function writing(fields: readonly unknown[], value: (index: number) => string): string {
  const each = fields.map((kind, i) => {
    const method = methodOf(kind);
    if ("writeBytes" in Object(kind)) return `fields[${i}].writeBytes(buffer, ${value(i)});`;
    return method ? `buffer.${method}(${value(i)});` : `buffer.encoded(writtenText(fields[${i}].write(${value(i)})));`;
  });
  return each.join(" buffer.byte(9); ");
}

export function writingScope(fields: readonly unknown[]) {
  return { fields, writtenText };
}

/** Code that reads a field of `line`. `fields` is in scope. */
export function reading(fields: readonly unknown[], index: number): string {
  const method = methodOf(fields[index]);
  if ("readBytes" in Object(fields[index])) return `fields[${index}].readBytes(line, ${index})`;
  return method ? `line.${method}(${index})` : `fields[${index}].read(line.encoded(${index}))`;
}

/** Makes a key's accumulators: `() => ({ "n": new Kind0(), "paid": new Kind1() })`. */
export function creatorOf<V>({ values, names, isList }: Shape): () => V {
  const kinds = [...new Set(values)];
  const scope = Object.fromEntries(kinds.map((kind, k) => [`Kind${k}`, kind]));
  return compile(`() => ${literal(names, isList, (i) => `new Kind${kinds.indexOf(values[i])}()`)}`, scope);
}
