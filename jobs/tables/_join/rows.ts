// How the mappers of tables/join read a side.

import { type Column, column, param, type Table, table } from "../../../lib/index.ts";
import { KEY_KINDS, KEY_SPELLINGS, type KeyKind } from "./keys.ts";

export const columnList = (about: string) =>
  param.list(param.text({ about: `${about}; may repeat`, placeholder: "COLUMN" }));

export const typeList = (what: string) =>
  param.list(
    param.text({
      about: `the stored type of ${what}, or '' for none; its fields may then have marks`,
      placeholder: "TYPE",
    }),
  );

export const sideParams = {
  key: columnList("a column of the key"),
  cell: columnList("the column that fills the result's next cell, or '' for none"),
  cellType: typeList("a cell"),
  keyAs: param.list(param.choice({ about: "how the key's next column compares; default: as text", of: KEY_KINDS })),
  outer: param.switch({ about: "keep rows that lack a key; they match nothing" }),
};

/** Which columns of a side are read. */
export interface SideColumns {
  key: readonly string[];
  keyAs: readonly KeyKind[];
  cell: readonly string[];
  cellType: readonly string[];
  outer: boolean;
}

/**
 * A row lists its cells, joined, and then each part of its key. Unless `outer`, one that lacks a part is left out.
 * `lookUp` gives what stands in the row for a part.
 */
export function sideTable<T = string>(
  { key, keyAs, cell, cellType, outer }: SideColumns,
  lookUp?: (part: string) => T,
): Table<[cells: string, ...key: (T | null)[]]> {
  const parts = key.map((name, i) => {
    const spell = KEY_SPELLINGS[keyAs[i]];
    const parse = spell && lookUp ? (text: string) => lookUp(spell(text)) : (spell ?? lookUp);
    const part: Column<unknown> = parse ? { parse } : column.text;
    return { ...(outer ? column.optional(part) : part), name };
  });
  const columns = [{ ...column.cells(cell, cellType), name: "" }, ...parts];
  return table(columns, { header: "required", complete: true }) as unknown as Table<[string, ...(T | null)[]]>;
}

export type SideRow = [cells: string, ...key: (string | null)[]];

/** Empty if a part is missing. */
export function keyOf(row: SideRow): string {
  if (row.length === 2) return row[1] ?? "";
  return row.includes(null) ? "" : JSON.stringify(row.slice(1));
}

/** Sorts after the place of every split. */
export const LAST_PLACE = "~";
