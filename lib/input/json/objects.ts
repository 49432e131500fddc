import { BadRow } from "../../values/errors.ts";

export type JsonObject = Record<string, unknown>;

export function parseJsonObject(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as JsonObject) : undefined;
  } catch {
    return undefined;
  }
}

/** A JSON number for a column of text. JSON.parse rounds a long id, so its digits are taken from the line. */
export function digitsOf(value: number, line: string): string {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
  const spellings = new Set(line.match(/(?<=:\s*)-?\d{16,}(?=\s*[,}])/g)?.filter((digits) => Number(digits) === value));
  if (spellings.size > 1) throw new BadRow("two long numbers cannot be told apart; write ids as JSON strings");
  return [...spellings][0] ?? String(value);
}

/** Lists and objects reach a column as JSON. */
export function textOf(cell: unknown): string {
  if (typeof cell !== "object") return String(cell);
  if (cell instanceof Date) return cell.toISOString();
  try {
    return JSON.stringify(cell);
  } catch {
    return JSON.stringify(cell, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value));
  }
}
