import { UsageError } from "../../../lib/index.ts";
import { columnNamed, namesIn, withMore } from "../_columns/names.ts";

/** What one side's mapper is told: its key columns, and for each column of the result its own, or "" for none. */
export type JoinSide = { key: string[]; cell: string[] };

/** As in SQL's USING: the left columns, and then the right ones that are not keys. */
export function joinLayout(on: readonly string[], left: readonly string[], right: readonly string[]) {
  if (on.length === 0) throw new UsageError("--on is required: the column to join on.");
  const pairs = namesIn(on, left).map((name) => (left.includes(name) ? [name] : name.split("=")));
  const leftKeys = pairs.map((pair) => columnNamed(pair[0].trim(), left, "--left"));
  const rightKeys = pairs.map((pair) => columnNamed(pair[pair.length - 1].trim(), right, "--right"));
  const leftColumns = left.length > 0 ? left : leftKeys;
  const rightOthers = right.filter((name) => !rightKeys.includes(name));

  const columns = withMore(leftColumns, rightOthers, "_right");
  const sides: Record<"left" | "right", JoinSide> = {
    left: { key: leftKeys, cell: [...leftColumns, ...rightOthers.map(() => "")] },
    right: {
      key: rightKeys,
      cell: [...leftColumns.map((name) => rightKeys[leftKeys.indexOf(name)] ?? ""), ...rightOthers],
    },
  };
  return { columns, leftWidth: leftColumns.length, ...sides };
}
