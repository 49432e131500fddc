import { nameKey, UsageError } from "../../../lib/index.ts";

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
  const keys = new Set(names.map(nameKey));
  return columns.filter((column) => keys.has(nameKey(column)) && !names.includes(column));
}

/** A flag's value as names: `a,b` is two, unless a column is called that. */
export function namesIn(values: readonly string[], columns: readonly string[]): string[] {
  return values.flatMap((value) => (columns.includes(value) ? [value] : value.split(",").map((name) => name.trim())));
}

/** The names, and then more, each with the suffix added until it is unlike all before it. */
export function withMore(names: readonly string[], more: readonly string[], suffix: string): string[] {
  // In a result `price*` may stand beside `price`, though the reader would take either for the other.
  const keyOf = (name: string) => nameKey(name) + name.replace(/[^"'*]/g, "");
  const taken = new Set(names.map(keyOf));
  const added = more.map((first) => {
    let name = first;
    while (taken.has(keyOf(name))) name += suffix;
    taken.add(keyOf(name));
    return name;
  });
  return [...names, ...added];
}

/** What the runner found out about a table before the job was planned. */
export interface Header {
  columns: string[];
  types?: Record<string, string>;
}

/** The type that a column of Parquet or JSON is stored in. */
export function storedTypeIn(header: Header | undefined, name: string): string | undefined {
  return Object.hasOwn(header?.types ?? {}, name) ? header?.types?.[name] : undefined;
}
