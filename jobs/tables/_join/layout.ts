import { UsageError } from "../../../lib/index.ts";
import { columnNamed, type Header, namesIn, storedTypeIn, withMore } from "../_columns/names.ts";
import { type KeyKind, keyKindOf } from "./keys.ts";

/** What one side's mapper is told: its key columns, and for each column of the result its own, or "" for none. */
export type JoinSide = { key: string[]; cell: string[] };

export interface JoinLayout extends Record<"left" | "right", JoinSide> {
  columns: string[];
  leftWidth: number;
  /** The stored type of each column of the result, or "" for none. Empty if no column has one. */
  types: string[];
  /** How each part of the key compares. Empty if all do as text. */
  keyAs: KeyKind[];
}

const NO_HEADER: Header = { columns: [] };

/**
 * As in SQL's USING: the left columns, and then the right ones that are not keys. With `keepsRight` a right row that has
 * no match shows its key in the left key's column. If that is a field inside a column, the right key keeps its own.
 */
export function joinLayout(
  on: readonly string[],
  keepsRight: boolean,
  left = NO_HEADER,
  right = NO_HEADER,
): JoinLayout {
  if (on.length === 0) throw new UsageError("--on is required: the column to join on.");
  const pairs = namesIn(on, left.columns).map((name) => (left.columns.includes(name) ? [name] : name.split("=")));
  const leftKeys = pairs.map((pair) => columnNamed(pair[0].trim(), left.columns, "--left"));
  const rightKeys = pairs.map((pair) => columnNamed(pair[pair.length - 1].trim(), right.columns, "--right"));
  const leftColumns = left.columns.length > 0 ? left.columns : leftKeys;
  const merged = rightKeys.filter((_, i) => !keepsRight || leftColumns.includes(leftKeys[i]));
  const rightOthers = right.columns.filter((name) => !merged.includes(name));
  const rightCells = [...leftColumns.map((name) => rightKeys[leftKeys.indexOf(name)] ?? ""), ...rightOthers];
  const types = rightCells.map((other, i) => {
    const [ofLeft, ofRight] = [storedTypeIn(left, leftColumns[i]), storedTypeIn(right, other)];
    if (i >= leftColumns.length) return ofRight ?? "";
    return (keepsRight && other !== "" && right.columns.length > 0 ? sharedType(ofLeft, ofRight) : ofLeft) ?? "";
  });
  const keyAs = leftKeys.map((name, i) => keyKindOf(storedTypeIn(left, name), storedTypeIn(right, rightKeys[i])));
  return {
    columns: withMore(leftColumns, rightOthers, "_right"),
    leftWidth: leftColumns.length,
    left: { key: leftKeys, cell: [...leftColumns, ...rightOthers.map(() => "")] },
    right: { key: rightKeys, cell: rightCells },
    types: types.some(Boolean) ? types : [],
    keyAs: keyAs.some((kind) => kind !== "text") ? keyAs : [],
  };
}

/** The type of a key's column that both sides fill. */
function sharedType(left: string | undefined, right: string | undefined): string | undefined {
  if (left === right) return left;
  return [left, right].every((type) => /^(u?int\d|float|double|decimal|any)/.test(type ?? "")) ? "any" : "string";
}

/** The names that `--on` gives before its equals signs, or with −1 after them. */
export function keyNames(on: readonly string[], side: 0 | -1): string[] {
  return namesIn(on, []).map((name) => name.split("=").at(side)?.trim() ?? "");
}
