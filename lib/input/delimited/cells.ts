import { parse } from "csv-parse/sync";
import { unescapeField } from "../../lines/escape.ts";
import type { Form } from "../rows/form.ts";
import { MAX_CELLS } from "./arena.ts";
import { Walker } from "./walk.ts";

export type Decode = (bytes: Buffer, start: number, end: number) => string;

export function walkerFor({ syntax, delimiter }: Pick<Form, "syntax" | "delimiter">): Walker {
  return new Walker(syntax === "csv" || syntax === "part" ? delimiter.charCodeAt(0) : 10, syntax === "csv");
}

/** What a cell says, without its quotes or escapes. Blanks inside the quotes stay. */
export function cellText(raw: string, syntax: Form["syntax"]): string {
  if (syntax === "part") return unescapeField(raw);
  if (syntax !== "csv" || raw.charCodeAt(0) > 34 || !/^[ \t]*"/.test(raw)) return raw;
  const quoted = raw.trim();
  if (quoted.length > 1 && quoted.endsWith('"')) {
    const inner = quoted.slice(1, -1);
    if (!inner.includes('"')) return inner;
    if (!inner.replaceAll('""', "").includes('"')) return inner.replaceAll('""', '"');
  }
  // Text follows the closing quote, as in `"Joe's" Diner`. The walker has let no line end stay in such a cell.
  return parse(quoted, { relax_quotes: true, delimiter: "\n", record_delimiter: "\r" })[0][0];
}

const scratch = new Int32Array(MAX_CELLS + 1);

export interface WalkedRecord {
  cells: string[];
  /** Where the record's text ends, and where the next record starts. */
  end: number;
  next: number;
}

/** The record at `start` as text, or undefined if it is not whole. */
export function recordAt(
  bytes: Buffer,
  start: number,
  final: boolean,
  form: Pick<Form, "syntax" | "delimiter">,
  decode: Decode,
): WalkedRecord | undefined {
  const walker = walkerFor(form);
  const next = walker.walk(bytes, start, final, scratch, 0);
  if (next < 0) return undefined;
  const cells: string[] = [];
  for (let i = 0; i < walker.cells; i++)
    cells.push(cellText(decode(bytes, scratch[i] + 1, scratch[i + 1]), form.syntax));
  return { cells, end: scratch[walker.cells], next };
}
