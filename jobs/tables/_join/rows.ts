// How the mappers of tables/join read a side.

import { type Column, column, param, type Table, table } from "../../../lib/index.ts";

export const columnList = (about: string) =>
  param.list(param.text({ about: `${about}; may repeat`, placeholder: "COLUMN" }));

export const sideParams = {
  key: columnList("a column of the key"),
  cell: columnList("the column that fills the result's next cell, or '' for none"),
  outer: param.switch({ about: "keep rows that lack a key; they match nothing" }),
};

/** A row lists its cells, joined, and then each part of its key. Unless `outer`, one that lacks a part is left out. */
export function sideTable<T = string>(
  key: readonly string[],
  cells: readonly string[],
  outer: boolean,
  part = column.text as Column<T>,
): Table<[cells: string, ...key: (T | null)[]]> {
  const kind: Column<T | null> = outer ? column.optional(part) : part;
  const parts = key.map((name) => ({ ...kind, name }));
  return table([{ ...column.cells(cells), name: "" }, ...parts], { header: "required", complete: true }) as Table<
    [string, ...(T | null)[]]
  >;
}

export type SideRow = [cells: string, ...key: (string | null)[]];

/** Empty if a part is missing. */
export function keyOf(row: SideRow): string {
  if (row.length === 2) return row[1] ?? "";
  return row.includes(null) ? "" : JSON.stringify(row.slice(1));
}

/** Sorts after the place of every split. */
export const LAST_PLACE = "~";
