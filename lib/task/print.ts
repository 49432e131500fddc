import { escapeField } from "../lines/codec/escape.ts";
import { isOn } from "../tuning/fast-paths.ts";
import { digitsOf, Fraction } from "../values/fraction.ts";
import { hasOwnText, Misuse, wrongValue } from "../values/misuse.ts";
import { currentTask } from "./script.ts";

export type Cell = string | number | bigint | boolean | Fraction | null | undefined;

const WRITES_BYTES = isOn("byteWriter");

/**
 * Prints a row of the job's result. Null and undefined are empty cells. A Fraction has every digit if it is a finite
 * decimal, and is else the nearest double.
 */
export function print(...cells: Cell[]): void {
  const { output, flags } = currentTask();
  if (cells.length !== (flags.expectFields ?? cells.length)) throw wrongWidth(cells, flags.expectFields);
  if (!WRITES_BYTES) {
    output.write(cells.map(encodeCell).join("\t"));
    return;
  }
  const buffer = output.begin();
  const { numbers } = output;
  let isChecked = true;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i] instanceof Fraction ? (cells[i] as Fraction).shortest : cells[i];
    if (i > 0) buffer.byte(9);
    const start = buffer.at;
    if (typeof cell === "string") buffer.text(cell);
    else if (typeof cell === "number") buffer.plain(cell);
    else buffer.encoded(encodeCell(cell));
    if (numbers !== undefined && typeof cell !== "number")
      isChecked &&= numbers.isSurelyRight(i, buffer.bytes, start, buffer.at);
  }
  output.end(-1, isChecked);
}

function encodeCell(cell: unknown): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell === "string" || typeof cell === "boolean") return escapeField(String(cell));
  if (typeof cell === "number" || typeof cell === "bigint" || cell instanceof Fraction) return digitsOf(cell);
  if (Array.isArray(cell)) return cell.map(encodeCell).join(",");
  if (typeof cell !== "object" || !hasOwnText(cell))
    throw wrongValue("print takes text, numbers and Fractions", cell, "Give it each cell, or use JSON.stringify.");
  // A decimal library's number may have an exponent.
  const text = String(cell);
  return /^-?[\d.]+e[-+]?\d+$/.test(text) ? Fraction.of(text).toString() : escapeField(text);
}

function wrongWidth(cells: readonly unknown[], width: number | undefined): Misuse {
  const remedy = cells.some(Array.isArray) ? "Spread a list, as in print(...key, total)." : "Make the two agree.";
  return new Misuse(
    `print got ${cells.length} ${cells.length === 1 ? "cell" : "cells"}, where the job's output declares ${width}, any sortFields included. ${remedy}`,
  );
}
