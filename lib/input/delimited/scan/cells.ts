import { unescapeField } from "../../../lines/codec/escape.ts";
import { unmarked } from "../../../lines/codec/typed-cells.ts";
import type { Dialect } from "../../../protocol/file-format.ts";
import { MAX_CELLS } from "./arena.ts";
import csv from "./csv-parse.packed.ts";
import { Walker } from "./walk.ts";

export type Decode = (bytes: Buffer, start: number, end: number) => string;

export function walkerFor({ syntax, delimiter, quote }: Dialect): Walker {
  return new Walker(syntax === "csv" || syntax === "part" ? delimiter.charCodeAt(0) : 10, quote);
}

/** What a cell says, without its quotes or escapes. Blanks inside the quotes stay. */
export function cellText(raw: string, { syntax, quote, types }: Dialect): string {
  if (syntax === "part") return types ? unmarked(raw) : unescapeField(raw);
  if (quote === "none" || raw.charCodeAt(0) > 34 || !/^[ \t]*"/.test(raw)) return raw;
  const quoted = raw.trim();
  if (quoted.length > 1 && quoted.endsWith('"')) {
    const inner = quoted.slice(1, -1);
    // A backslash before any other character stands for itself.
    if (quote === "backslash") return inner.replace(/\\(["\\\r\n])|"(")/g, "$1$2");
    if (!inner.includes('"')) return inner;
    if (!inner.replaceAll('""', "").includes('"')) return inner.replaceAll('""', '"');
  }
  // Text follows the closing quote, as in `"Joe's" Diner`. The walker has let no line end stay in such a cell.
  if (quote === "backslash") return quoted;
  return csv().parse(quoted, { relax_quotes: true, delimiter: "\n", record_delimiter: "\r" })[0][0];
}

const scratch = new Int32Array(MAX_CELLS + 1);

export interface WalkedRecord {
  cells: string[];
  irregular: boolean;
  /** Where the record's text starts and ends, and where the next record starts. */
  start: number;
  end: number;
  next: number;
}

/** The record at `start` as text, or undefined if it is not whole. */
export function recordAt(
  bytes: Buffer,
  start: number,
  final: boolean,
  dialect: Dialect,
  decode: Decode,
): WalkedRecord | undefined {
  const walker = walkerFor(dialect);
  const next = walker.walk(bytes, start, final, scratch, 0);
  if (next < 0) return undefined;
  const cells: string[] = [];
  for (let i = 0; i < walker.cells; i++) cells.push(cellText(decode(bytes, scratch[i] + 1, scratch[i + 1]), dialect));
  return { cells, irregular: walker.irregular, start, end: scratch[walker.cells], next };
}
