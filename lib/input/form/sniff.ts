// Works out a file's form from its head: the syntax, the delimiter, and where the header is, if there is one.

import { JobError } from "../../values/errors.ts";
import { decodeLeniently } from "../bytes/encoding.ts";
import { HEAD_BYTES } from "../bytes/unpack.ts";
import { recordAt, type WalkedRecord } from "../delimited/cells.ts";
import { countLines } from "../delimited/walk.ts";
import { parseJsonObject } from "../json/objects.ts";
import { knownNames, wantedColumns } from "../rows/binding.ts";
import type { Form, FormFlags } from "../rows/form.ts";
import { plainForm } from "../rows/form.ts";
import { nameKey } from "../rows/names.ts";
import { isBlank, NoRow, RowParser } from "../rows/row-parser.ts";
import { type Question, spellingOf } from "../rows/spelling.ts";
import type { TableSpec } from "../rows/table.ts";
import { Evidence } from "./survey.ts";

const DELIMITERS = [",", "\t", ";", "|"];
/** The header is looked for in this many records, and numbers and dates are judged on as many after it. */
const SAMPLE_RECORDS = 50;

export interface Sniffed {
  form: Form;
  /** What some cell in the head leaves open, and no other shows. */
  doubts: Question[];
}

/** `saved` names the columns of a part file. A table with no columns takes the file's header, whatever it says. */
export function sniff(head: Buffer, table: TableSpec, flags: FormFlags, saved?: string[]): Sniffed {
  const form = saved ? plainForm("part", saved, flags) : layoutOf(head, table, flags);
  const evidence = new Evidence(table, form);
  for (const { cells } of sample(head, form, form.dataStart)) evidence.add(cells);
  evidence.settleWhatIsShown();
  return { form, doubts: evidence.doubts };
}

function sample(
  head: Buffer,
  form: Pick<Form, "syntax" | "delimiter">,
  start = 0,
  most = SAMPLE_RECORDS,
): WalkedRecord[] {
  const records: WalkedRecord[] = [];
  for (let at = start; at < head.length && records.length < most; ) {
    const record = recordAt(head, at, head.length < HEAD_BYTES - 3, form, decodeLeniently);
    if (record === undefined) break;
    if (!isBlank(record.cells)) records.push(record);
    at = record.next;
  }
  return records;
}

function layoutOf(head: Buffer, table: TableSpec, flags: FormFlags): Form {
  const opening = head.toString("latin1", 0, 1024).replace(/^\s*((```|#|\/\/).*\s+)*/, "");
  if (/^\[\s*[{\]]/.test(opening)) {
    throw new JobError("it is one JSON array. Make it JSON Lines, an object a line, with: jq -c '.[]'");
  }
  if (/^<(\?xml|!doctype|html|table)/i.test(opening)) throw new JobError("it is HTML or XML. Export the data as CSV.");
  if (/^\{\s*["}]/.test(opening)) return jsonLayout(head, flags);

  const { saved } = table.options;
  const delimiters = flags.delimiter ? [flags.delimiter] : DELIMITERS.filter((mark) => head.includes(mark));
  const candidates = (delimiters.length > 0 ? delimiters : [","]).map((delimiter) => ({
    delimiter,
    records: sample(head, { syntax: "csv", delimiter }),
  }));
  const headed = table.options.header === "none" ? undefined : headerLayout(head, candidates, table, flags);
  if (headed) return headed;
  if (saved && sample(head, { syntax: "part", delimiter: "\t" }, 0, 1)[0]?.cells.length === saved.length) {
    return plainForm("part", [...saved], flags);
  }
  return positionalLayout(candidates, table, flags);
}

function jsonLayout(head: Buffer, flags: FormFlags): Form {
  const lines = sample(head, { syntax: "jsonl", delimiter: "" }, 0, 1000).map(({ cells }) => cells[0].trim());
  const records = lines.map(parseJsonObject).filter((record) => record !== undefined);
  if (records.length === 0 && lines[0] === "{") {
    throw new JobError("its JSON is spread over lines. Make it JSON Lines, an object a line, with: jq -c .");
  }
  const keys = [...records.flatMap((record) => Object.keys(record)), ...(flags.columns ?? [])];
  return plainForm("jsonl", [...new Set(keys)], flags);
}

interface Candidate {
  delimiter: string;
  records: WalkedRecord[];
}

function headerLayout(head: Buffer, candidates: Candidate[], table: TableSpec, flags: FormFlags): Form | undefined {
  const known = knownNames(table);
  const required = table.options.header === "required";
  let best: { score: number; delimiter: string; header: WalkedRecord } | undefined;
  for (const { delimiter, records } of candidates) {
    const usualWidth = commonest(records.map(({ cells }) => cells.length));
    for (const [index, header] of records.entries()) {
      const { cells } = header;
      const matches = new Set(cells.map(nameKey).filter((key) => known.has(key))).size;
      const wordsAlone =
        index === 0 && !/\d/.test(cells.join("")) && records.some((row) => /\d/.test(row.cells.join("")));
      const isHeader = matches >= 2 || (matches === 1 && (required || wordsAlone || records.length === 1));
      // With no name to go by, the header is the first full row, under the delimiter that cuts the most cells.
      const isGuess = required && !flags.columns && cells.length === usualWidth && isFull(cells);
      const score = isHeader
        ? 1e6 * matches + (cells.length === usualWidth ? usualWidth : 0)
        : isGuess
          ? usualWidth
          : 0;
      if (score > (best?.score ?? 0)) best = { score, delimiter, header };
      // A header is never looked for below data, which would then be lost as a title.
      if (isDataLike(cells, usualWidth)) break;
    }
  }
  if (best === undefined) return undefined;
  const names = best.header.cells.map((cell) => cell.trim());
  return {
    ...plainForm("csv", names, flags),
    delimiter: best.delimiter,
    leastCells: table.options.ragged ? 1 : names.findLastIndex((name) => !/^(Unnamed: \d+)?$/.test(name)) + 1,
    dataStart: best.header.next,
    linesAbove: countLines(head, 0, best.header.next),
  };
}

function isFull(cells: readonly string[]): boolean {
  return cells.filter((cell) => cell.trim() !== "").length > cells.length / 2;
}

/** Of the usual width, mostly filled, with digits, and not a label and its value, such as `Exported,2024-01-31`. */
function isDataLike(cells: readonly string[], usualWidth: number): boolean {
  if (cells.length !== usualWidth || usualWidth < 2 || !isFull(cells)) return false;
  return /\d/.test(usualWidth > 3 ? cells.join("") : cells[0]);
}

function positionalLayout(candidates: Candidate[], table: TableSpec, flags: FormFlags): Form {
  const order = flags.columns ?? [...(table.options.order ?? Object.keys(table.columns))];
  if (candidates.every(({ records }) => records.length === 0)) {
    return { ...plainForm("csv", order, flags), delimiter: candidates[0].delimiter };
  }
  const layouts = candidates.map(({ delimiter, records }) => {
    const rows = records.map(({ cells }) => cells);
    const recognized = flags.columns ? undefined : table.options.recognize?.(rows);
    const named = recognized ?? order;
    const wide = rows.filter((cells) => table.options.ragged || cells.length >= named.length);
    const width = table.options.ragged ? named.length : commonest(wide.map((cells) => cells.length));
    const form: Form = {
      ...plainForm(
        "csv",
        Array.from({ length: width }, (_, i) => named[i] ?? ""),
        flags,
      ),
      delimiter,
      leastCells: table.options.ragged ? 1 : named.length,
    };
    const extra = !recognized && wide.some((cells) => cells.length === width && !isBlank(cells.slice(named.length)));
    if (extra && !table.options.ragged && !table.options.order?.includes("")) form.notes.push("extra-columns");
    return { form, score: wide.length === 0 ? -1 : countReadable(wide, table, form) - (extra ? 0.5 : 0) + 0.5 };
  });
  const best = layouts.reduce((a, b) => (b.score > a.score ? b : a));
  // Text fits any column, so nothing would show that a wider file is the wrong one.
  const unverifiable = wantedColumns(table).every((key) => table.columns[key].shows === undefined);
  if (best.score >= 0 && !(unverifiable && best.form.notes.length > 0 && !flags.columns)) return best.form;
  const first = candidates[0].records[0]?.cells.join(candidates[0].delimiter).slice(0, 80) ?? "";
  throw new JobError(
    `it has neither a header that names ${wantedColumns(table).join(", ")} nor the ${order.length} columns that ` +
      `stand for one. It begins: ${first}\nCheck that this is the right file, or pass --delimiter or --columns.`,
  );
}

function countReadable(rows: string[][], table: TableSpec, form: Form): number {
  const parsers = [
    spellingOf({ decimal: ".", dateOrder: "mdy" }, {}),
    spellingOf({ decimal: ",", dateOrder: "dmy" }, {}),
  ].map((spelling) => new RowParser(table, form, spelling));
  const reads = (parser: RowParser, cells: string[]) => {
    try {
      const row = parser.fromCells(cells);
      return !(row instanceof NoRow) || row.why === "out of range";
    } catch {
      return false;
    }
  };
  return rows.filter((cells) => parsers.some((parser) => reads(parser, cells))).length;
}

/** The value that occurs most; of those that tie, the last to reach that count. */
function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  let best = 0;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if ((counts.get(value) ?? 0) >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}
