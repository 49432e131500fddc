import type { FileFormat } from "../../protocol/file-format.ts";
import { FormatError } from "../../values/errors.ts";
import type { StoredType } from "../../values/stored-types.ts";
import { NameIndex, nameKey } from "./names.ts";
import { type Column, column, type TableSpec } from "./table.ts";

/** One of a table's columns, as found in one file. */
export interface Bound {
  /** Its name in the table, and in the file. */
  key: string;
  name: string;
  /** Its place among the file's columns; −1 for a constant, and for a field inside an object. */
  index: number;
  /** The text of every cell, for a column that the path gives or that the file lacks. */
  constant?: string;
  /** The columns that `column.cells` joins. */
  members?: Bound[];
  /** For one of those: the stored type of its field. */
  type?: StoredType;
  column: Column<unknown>;
  optional: boolean;
}

/**
 * The columns to read. The one that `between` tests comes first, so that a row out of range is dropped before the rest
 * is parsed.
 */
export function wantedColumns(table: TableSpec): string[] {
  return [...new Set(table.range ? [table.range.name, ...table.picked] : table.picked)];
}

/** The names that a column may have in a file, each with the way to read it under that name. */
export function namesOf(table: TableSpec, key: string): (readonly [string, Column<unknown>])[] {
  const declared = table.columns[key];
  if (declared.members) return declared.members.map((name) => [name, declared]);
  return [[declared.name ?? key, declared], ...Object.entries(declared.aliases ?? {})];
}

/** The names in the file that these columns of the table read, leaving aliases aside. */
export function ownNames(table: TableSpec, keys: readonly string[]): string[] {
  const names = keys.flatMap((key) => table.columns[key].members ?? table.columns[key].name ?? key);
  return [...new Set(names)].filter((name) => name !== "");
}

/**
 * Gives a function that finds one of the table's columns in the file. A real column wins over one that the file's path
 * gives.
 */
export function finder(table: TableSpec, format: FileFormat): (key: string) => Bound | undefined {
  const own = new NameIndex(format.names);
  const constants = new NameIndex(format.constants.map(([name]) => name));
  const nests = format.syntax === "jsonl" || format.syntax === "parquet";
  // Where a table has both `id` and `_id`, neither stands for the other.
  const claimed = new Set(ownNames(table, Object.keys(table.columns)));
  return (key) => {
    const optional = table.columns[key].optional === true;
    for (const [alias, kind] of namesOf(table, key)) {
      const name = nests && own.reaches(alias) ? alias : own.find(alias);
      if (name === undefined || (name !== alias && claimed.has(name) && name !== key)) continue;
      return { key, name, index: own.indexOf(name), column: kind, optional };
    }
    for (const [alias, kind] of namesOf(table, key)) {
      const [name, constant] = format.constants[constants.indexOf(constants.find(alias) ?? "")] ?? [];
      if (name !== undefined) return { key, name, index: -1, constant, column: kind, optional };
    }
    return undefined;
  };
}

export function bind(table: TableSpec, format: FileFormat): Bound[] {
  const find = finder(table, format);
  const { names, syntax } = format;
  return wantedColumns(table).map((key) => {
    if (table.columns[key].members) return bindMembers(table, format, key);
    const found = find(key);
    if (found) return found;
    const [[name, kind]] = namesOf(table, key);
    const optional = kind.optional === true;
    const { complete, mergeSchema } = table.options;
    if (names.length === 0 || (optional && (syntax === "jsonl" || complete || mergeSchema))) {
      if (mergeSchema && names.length > 0) format.notes.push(`A file has no column ${name}; it is null there.`);
      return { key, name, index: -1, column: kind, optional, ...(syntax !== "jsonl" && { constant: "" }) };
    }
    const shown = names.filter((other) => other !== "");
    const levelled = shown.filter((other) => nameKey(other.split(" / ")[0]) === nameKey(name)).length > 1;
    throw new FormatError(
      `it has no column named ${name}; its columns are ${shown.slice(0, 30).join(", ")}. ` +
        (levelled
          ? "Save a file for each of those, or a row for each, as pandas does with stack()."
          : "Check that this is the right file, or rename the column."),
    );
  });
}

function bindMembers(table: TableSpec, format: FileFormat, key: string): Bound {
  const declared = table.columns[key];
  const names = declared.members ?? [];
  const cell = column.optional(column.text);
  const named = [...new Set(names)].filter((name) => name !== "");
  const others = Object.keys(table.columns).flatMap((other) => namesOf(table, other).map(([name]) => name));
  const columns = Object.fromEntries([...others, ...named].map((name) => [name, cell]));
  const found = new Map(
    bind({ columns, options: table.options, picked: named }, format).map((bound) => [bound.key, bound]),
  );
  const members = names.map((name, i) => ({
    ...(found.get(name) ?? { key: name, name, index: -1, constant: "", column: cell, optional: true }),
    type: declared.types?.[i],
  }));
  return { key, name: key, index: -1, members, column: declared, optional: true };
}

/** Every name, as matched, that a header of this table might hold. */
export function knownNames(table: TableSpec): Set<string> {
  const names = Object.keys(table.columns).flatMap((key) => namesOf(table, key).map(([name]) => name));
  return new Set([...names, ...(table.options.order ?? [])].map(nameKey).filter((key) => key !== ""));
}
