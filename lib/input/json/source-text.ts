// Values from the text of a line that JSON.parse has accepted, for what its result loses: the digits of long numbers.
// Nothing here recurses, so any depth will do.

import { survivesAsDouble } from "../../values/decimal.ts";
import { Digits, type JsonObject, pathTo, RawJson, valueAt } from "./objects.ts";

/** A line this short cannot nest deeply enough to overflow the stack. */
const SHALLOW = 4000;

/** The value of a field, as `valueAt` gives it, but with every digit. A list or an object may come as its JSON. */
export function exactValueAt(record: JsonObject, name: string, line: string): unknown {
  const value = valueAt(record, name);
  if (value === null || (typeof value !== "object" && typeof value !== "number")) return value;
  const isShort = typeof value === "number" ? Math.abs(value) < 1e15 && value !== 0 && Number.isInteger(value) : false;
  if (isShort) return value;
  if (line.length < SHALLOW && !mayHoldLongNumber(line) && !line.includes("Infinity"))
    return typeof value === "number" ? value : JSON.stringify(value);
  const shortest = (token: string) => (survivesAsDouble(token) ? String(Number(token)) : token);
  const text = sourceOf(record, name, line, shortest);
  return typeof value !== "number" ? text : survivesAsDouble(text) ? value : new Digits(text);
}

/** The same for a field that is passed on whole. Its numbers stay as they were written, `1.0` and `NaN` among them. */
export function wholeValueAt(record: JsonObject, name: string, line: string): unknown {
  const value = valueAt(record, name);
  if (value === undefined || typeof value === "string" || typeof value === "boolean") return value;
  const text = value === null && !line.includes("NaN") ? "null" : sourceOf(record, name, line, (token) => token);
  return text === "null" ? null : new RawJson(text);
}

function sourceOf(record: JsonObject, name: string, line: string, spell: (number: string) => string): string {
  let at = line.indexOf("{");
  for (const key of pathTo(record, name) ?? []) at = startOfField(line, at, key);
  return compact(line, at, endOfValue(line, at), spell);
}

/** Sixteen digits and points in a row, or a digit before an exponent. */
function mayHoldLongNumber(line: string): boolean {
  for (let at = 0, run = 0; at < line.length; at++) {
    const unit = line.charCodeAt(at);
    if (run > 0 && (unit | 32) === 101) return true;
    run = unit >= 46 && unit <= 57 ? run + 1 : 0;
    if (run === 16) return true;
  }
  return false;
}

/** Where the token at `at` ends: a string, a word or number, or one other character. */
function endOfToken(line: string, at: number): number {
  let end = at + 1;
  if (line[at] === '"') {
    while (line[end] !== '"') end += line[end] === "\\" ? 2 : 1;
    return end + 1;
  }
  if (/[\w-]/.test(line[at])) while (end < line.length && !",]} \t\r".includes(line[end])) end++;
  return end;
}

function endOfValue(line: string, start: number): number {
  let at = start;
  let depth = 0;
  do {
    depth += "[{".includes(line[at]) ? 1 : "]}".includes(line[at]) ? -1 : 0;
    at = endOfToken(line, at);
  } while (depth > 0);
  return at;
}

/** Of two fields with one name the last counts, as in JSON.parse. */
function startOfField(line: string, object: number, key: string): number {
  const pass = (from: number, marks: string) => {
    let at = from;
    while (marks.includes(line[at])) at++;
    return at;
  };
  let found = object;
  for (let at = pass(object + 1, " \t\r"); line[at] === '"'; ) {
    const end = endOfToken(line, at);
    const start = pass(end, ": \t\r");
    if (JSON.parse(line.slice(at, end)) === key) found = start;
    at = pass(endOfValue(line, start), ", \t\r");
  }
  return found;
}

/** As JSON.stringify would spell the value, but for its numbers. */
function compact(line: string, start: number, end: number, spell: (number: string) => string): string {
  const tokens: string[] = [];
  for (let at = start; at < end; ) {
    const token = line.slice(at, endOfToken(line, at));
    at += token.length;
    if (token[0] === '"') tokens.push(token.includes("\\") ? JSON.stringify(JSON.parse(token)) : token);
    else if (/^[-\d]/.test(token)) tokens.push(spell(token));
    else tokens.push(token.trim());
  }
  return tokens.join("");
}
