import { isMarker } from "../rows/missing.ts";
import { isValue } from "./sample.ts";

/** Whether the first row looks like a header: distinct words, above a column of numbers or dates. */
export function looksLikeHeader([first, ...rows]: readonly (readonly string[])[]): boolean {
  if (rows.length === 0 || first.some(isValue) || new Set(first).size < first.length) return false;
  const isName = (cell: string) => /\p{L}/u.test(cell) && !isMarker(cell.trim());
  const below = (column: number) => rows.map((row) => row[column] ?? "").filter((cell) => cell.trim() !== "");
  const headsValues = (cell: string, column: number) =>
    isName(cell) && !/\d/.test(cell) && below(column).filter(isValue).length > 0.9 * below(column).length;
  return (
    first.some(headsValues) &&
    first.every((cell, column) => column === 0 || isName(cell) || !below(column).some(isValue))
  );
}
