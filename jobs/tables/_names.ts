import { UsageError } from "../../lib/index.ts";

const loosely = (name: string) => name.toLowerCase().replace(/[\s\-_.]/g, "");

/** The header's own spelling of a name. A file with no header at all has no rows, and takes any name. */
export function columnNamed(name: string, columns: readonly string[], where: string): string {
  const found =
    columns.find((column) => column === name) ?? columns.find((column) => loosely(column) === loosely(name));
  if (found !== undefined || columns.length === 0) return found ?? name;
  throw new UsageError(`${where} has no column named ${name}. Its columns are ${columns.slice(0, 40).join(", ")}.`);
}

/** A flag's value as names: `a,b` is two, unless a column is called that. */
export function namesIn(values: readonly string[], columns: readonly string[]): string[] {
  return values.flatMap((value) => (columns.includes(value) ? [value] : value.split(",").map((name) => name.trim())));
}

/** Adds a suffix to a name until it is unlike the others. */
export function unlike(others: readonly string[], name: string, suffix: string): string {
  return others.some((other) => loosely(other) === loosely(name)) ? unlike(others, name + suffix, suffix) : name;
}
