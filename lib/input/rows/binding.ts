import { JobError } from "../../values/errors.ts";
import { nameKey } from "./names.ts";
import type { Column, TableSpec } from "./table.ts";

/** One of a table's columns, as found in one file. */
export interface Bound {
  /** Its name in the table, and in the file. */
  key: string;
  name: string;
  index: number;
  column: Column<unknown>;
  optional: boolean;
}

/** The columns to read. One that limits the rows comes first. */
export function wantedColumns(table: TableSpec): string[] {
  return [...new Set(table.range ? [table.range.name, ...table.picked] : table.picked)];
}

function findColumn(table: TableSpec, key: string, names: readonly string[]): Bound | undefined {
  const declared = table.columns[key];
  for (const [alias, column] of [[key, declared] as const, ...Object.entries(declared.aliases ?? {})]) {
    const exact = names.filter((name) => name === alias);
    const matches = exact.length > 0 ? exact : names.filter((name) => name !== "" && nameKey(name) === nameKey(alias));
    if (matches.length > 1) throw new JobError(`it has ${matches.length} columns named ${alias}. Rename all but one.`);
    if (matches.length === 1) {
      return { key, name: matches[0], index: names.indexOf(matches[0]), column, optional: declared.optional === true };
    }
  }
  return undefined;
}

/** `sparse` lets an optional column be absent, as a JSON key may be. */
export function bind(table: TableSpec, names: readonly string[], sparse: boolean): Bound[] {
  return wantedColumns(table).map((key) => {
    const found = findColumn(table, key, names);
    if (found) return found;
    const column = table.columns[key];
    if (sparse && (column.optional || names.length === 0)) {
      return { key, name: key, index: -1, column, optional: column.optional === true };
    }
    const shown = names.filter((name) => name !== "");
    throw new JobError(
      `it has no column named ${key}; its columns are ${shown.slice(0, 30).join(", ")}. ` +
        "Check that this is the right file, or rename the column.",
    );
  });
}

/** Every name, as matched, that a header of this table might hold. */
export function knownNames(table: TableSpec): Set<string> {
  const aliases = Object.values(table.columns).flatMap((column) => Object.keys(column.aliases ?? {}));
  const names = [...Object.keys(table.columns), ...aliases, ...(table.options.order ?? [])];
  return new Set(names.map(nameKey).filter((key) => key !== ""));
}
