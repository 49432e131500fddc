import { BadRow, type Column, column, table } from "../../lib/index.ts";
import type { Grouping } from "./_grouping.ts";

type Value = number | string;

/** A column that is wanted both as typed and as a value gives both. */
export type Cell = Value | { text: string; value: Value } | null;

export const textIn = (cell: Cell) => (typeof cell === "object" ? (cell?.text ?? "") : String(cell));
export const valueIn = (cell: Cell) => (typeof cell === "object" ? (cell?.value ?? null) : cell);

/** For a least or greatest. A date such as 4/12/2022 would be out of order as text, so it becomes 2022-04-12. */
const ordered: Column<Value> = {
  shows: ["decimal", "dateOrder"],
  parse(text, spelling) {
    if (!/\d/.test(text) || /^\d{4}-\d\d-\d\d/.test(text)) return text;
    const isoTime = () => new Date(column.time.parse(text, spelling) * 1000).toISOString().slice(0, 19);
    return (
      unlessBad(() => spelling.number(text)) ?? unlessBad(isoTime)?.replace("T00:00:00", "").replace("T", " ") ?? text
    );
  },
};

function unlessBad<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof BadRow) return undefined;
    throw error;
  }
}

export function groupTable({ by, sum, mean, min, max, distinct }: Grouping) {
  const columnOf = (name: string): Column<Cell> => {
    const kind = [...sum, ...mean].includes(name)
      ? column.number
      : [...min, ...max].includes(name)
        ? ordered
        : undefined;
    if (kind === undefined || ![...by, ...distinct].includes(name)) return kind ?? column.text;
    return { shows: kind.shows, parse: (text, spelling) => ({ text, value: kind.parse(text, spelling) }) };
  };
  const names = [by, sum, mean, min, max, distinct].flat();
  return table(Object.fromEntries(names.map((name) => [name, column.optional(columnOf(name))])), {
    header: "required",
  });
}
