import { UsageError } from "../../lib/index.ts";

const loosely = (name: string) => name.toLowerCase().replace(/^#|[\s\-_.<>]/g, "");

/** The header's own spelling of a name. A file with no header at all has no rows, and takes any name. */
export function columnNamed(name: string, columns: readonly string[], where: string): string {
  // `u.id` may be a field inside the column `u`, which only the rows can show.
  if (columns.length === 0 || columns.some((column) => `${name}.`.startsWith(`${column}.`))) return name;
  const [found, another] = lookalikes([name], columns);
  if (another !== undefined) throw new UsageError(`${where} has both ${found} and ${another}. Spell the one you mean.`);
  if (found !== undefined) return found;
  throw new UsageError(
    `${where} has no column named ${name}. Its columns are ${columns.slice(0, 40).join(", ")}. ` +
      "`millrace inspect FILE` shows how a file is read.",
  );
}

/** The other columns that are spelled nearly as these are, such as `_id` beside `id`. */
export function lookalikes(names: readonly string[], columns: readonly string[]): string[] {
  const keys = new Set(names.map(loosely));
  return columns.filter((column) => keys.has(loosely(column)) && !names.includes(column));
}

/** A flag's value as names: `a,b` is two, unless a column is called that. */
export function namesIn(values: readonly string[], columns: readonly string[]): string[] {
  return values.flatMap((value) => (columns.includes(value) ? [value] : value.split(",").map((name) => name.trim())));
}

/** The names, and then more, each with the suffix added until it is unlike all before it. */
export function withMore(names: readonly string[], more: readonly string[], suffix: string): string[] {
  const taken = new Set(names.map(loosely));
  const added = more.map((first) => {
    let name = first;
    while (taken.has(loosely(name))) name += suffix;
    taken.add(loosely(name));
    return name;
  });
  return [...names, ...added];
}
