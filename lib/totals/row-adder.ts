import { Count } from "../aggregates/accumulators.ts";
import type { TakesKeyedRows } from "../input/rows/totals-hooks.ts";
import type { Shape } from "../lines/codec/encode.ts";
import { field } from "../lines/codec/fields.ts";
import { Misuse, wrongValue } from "../values/misuse.ts";

export type ListHandler = (row: readonly unknown[]) => unknown;
export type Finder = (...key: unknown[]) => Record<string | number, { add(value?: number): void }>;

/** What `addingRows` gives: the rule for one row, and the way to apply it to many at once. */
export function rowAdder(
  { key, values, names }: Shape,
  find: Finder,
  table: Pick<TakesKeyedRows, "takeRows">,
  otherwise: ListHandler | undefined,
) {
  const counts = names.filter((_, i) => values[i] === Count);
  const others = names.filter((_, i) => values[i] !== Count);
  const isText = key.map((kind) => kind === field.text);
  const parts = key.map((): unknown => "");
  const add: ListHandler = (row) => {
    if (!Array.isArray(row))
      throw wrongValue("addingRows takes rows that are lists", row, "Declare the table as a list of named columns.");
    for (let i = 0; i < others.length; i++) {
      const value = row[key.length + i];
      if (value === null || typeof value === "number") continue;
      if (otherwise !== undefined) return otherwise(row);
      throw new Misuse(
        `addingRows takes numbers, but cell ${key.length + i} of a row is ${value}. Give it a handler for such rows.`,
      );
    }
    for (let i = 0; i < parts.length; i++) parts[i] = row[i] ?? (isText[i] ? "" : null);
    const totals = find(...parts);
    for (const name of counts) totals[name].add();
    for (let i = 0; i < others.length; i++)
      if (row[key.length + i] !== null) totals[others[i]].add(row[key.length + i] as number);
    return undefined;
  };
  const keyed: TakesKeyedRows = {
    keyCells: key.length,
    numberCells: others.length,
    takeRows: (rows, from, to) => table.takeRows(rows, from, to),
  };
  return Object.assign(add, { keyed: isText.includes(false) ? undefined : keyed });
}
