import { isMarker } from "../rows/missing.ts";
import { nameKey } from "../rows/names.ts";
import { isValue } from "./sample.ts";

/** Where all is text, only the words themselves can tell a header. */
const USUAL_NAME =
  /(name|id|key|value|code|type|date|time|text|title|label|tag|word|user|customer|product|item|category|status|city|town|state|country|region|address|email|url|page|description|source|target|group)s?$|^(from|to|who|what|where)$/;

/** Whether the first row looks like a header: distinct words, above a column of values or of the kind that name columns. */
export function looksLikeHeader([first, ...rows]: readonly (readonly string[])[]): boolean {
  if (rows.length === 0 || first.some(isValue) || new Set(first).size < first.length) return false;
  const isName = (cell: string) => /\p{L}/u.test(cell) && !isMarker(cell.trim());
  const below = (column: number) => rows.map((row) => row[column] ?? "").filter((cell) => cell.trim() !== "");
  const headsValues = (cell: string, column: number) =>
    isName(cell) && !/\d/.test(cell) && below(column).filter(isValue).length > 0.9 * below(column).length;
  if (first.some(headsValues))
    return first.every((cell, column) => column === 0 || isName(cell) || !below(column).some(isValue));
  const usual = (row: readonly string[]) =>
    row.filter((cell) => cell.length < 30 && USUAL_NAME.test(nameKey(cell))).length;
  return usual(first) >= Math.max(2, first.length / 2) && rows.every((row) => usual(row) < usual(first) / 2);
}
