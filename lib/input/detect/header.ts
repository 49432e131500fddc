// Finds which record is the header. The shape of the rows decides. The names that the job asks for overrule that only
// where they match another record better.

import type { WalkedRecord } from "../delimited/scan/cells.ts";
import { knownNames } from "../rows/binding.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import { shownBy } from "../rows/inference.ts";
import { nameKey } from "../rows/names.ts";
import type { TableSpec } from "../rows/table.ts";
import type { Candidate } from "./dialect.ts";
import { levelsOf } from "./levels.ts";
import { isValue } from "./sample.ts";

export interface Header {
  candidate: Candidate;
  record: WalkedRecord;
  /** It is one cell short of the rows, each of which begins with its own name. */
  rowNames?: boolean;
}

/** `comment` gives the last comment above the records, as a candidate would read it. */
export function findHeader(
  candidates: readonly Candidate[],
  comment: (candidate: Candidate) => WalkedRecord | undefined,
  table: TableSpec,
  flags: FormatFlags,
): Header | undefined {
  const known = new Set([...knownNames(table), ...(flags.columns ?? []).map(nameKey)]);
  known.delete("");
  const needed = table.options.header === "required" && flags.columns === undefined;
  const byShape = headerByShape(candidates[0], comment(candidates[0]));
  if (byShape && levelsOf(byShape.record, candidates[0].records)) return byShape;
  let best = needed ? byShape : undefined;
  let most = 0;
  for (const header of [...(byShape ? [byShape] : []), ...candidates.flatMap(leadingRecords)]) {
    const { cells } = header.record;
    const { records, width } = header.candidate;
    const matches = new Set(cells.map(nameKey).filter((key) => known.has(key))).size;
    const isFirst = header.record.start <= (records[0]?.start ?? 0);
    const standsOut = isFirst && !/\d/.test(cells.join("")) && records.some((row) => /\d/.test(row.cells.join("")));
    const isAlone = records.length === 1 && (flags.columns === undefined || cells.length === 1);
    const namesAll = isFirst && flags.columns === undefined && Object.keys(table.columns).length === 1;
    const isHeader = matches >= 2 || (matches === 1 && (needed || standsOut || isAlone || namesAll));
    // Given --columns, a file is taken to have no header unless a record is clearly one.
    const isRow = flags.columns !== undefined && cells.some((cell) => !known.has(nameKey(cell)) && isValue(cell));
    const score = 2 * matches + (cells.length === width || header.rowNames ? 1 : 0);
    if (isHeader && !isRow && score > most) [best, most] = [header, score];
  }
  return best;
}

/** A header is never looked for below data, which would then be lost as a title. */
function leadingRecords(candidate: Candidate): Header[] {
  const { records, width } = candidate;
  const data = records.findIndex(({ cells }) => isDataLike(cells, width));
  return records.slice(0, data < 0 ? undefined : data + 1).map((record) => ({ candidate, record }));
}

/** Of the usual width, mostly filled, with digits, and not a label and its value, such as `Exported,2024-01-31`. */
function isDataLike(cells: readonly string[], width: number): boolean {
  return cells.length === width && width > 1 && isFull(cells) && /\d/.test(width > 3 ? cells.join("") : cells[0]);
}

/** An empty first cell does not count against it, since pandas leaves its index unnamed. */
function isFull(cells: readonly string[]): boolean {
  return cells.filter((cell, i) => i === 0 || cell.trim() !== "").length > cells.length / 2;
}

const hasValue = (record: WalkedRecord | undefined) => record?.cells.some(isValue) === true;

/** With no name to go by, the header is the first full record of the usual width. */
function headerByShape(candidate: Candidate, comment: WalkedRecord | undefined): Header | undefined {
  const { records, width } = candidate;
  if (comment?.cells.length === width && hasValue(records[0]) && !hasValue(comment) && /^#/.test(comment.cells[0])) {
    const isProse =
      comment.cells.some((cell) => cell.trim().split(/\s+/).length > 4) ||
      (width === 1 && /\w\s+\w/.test(comment.cells[0]));
    if (!isProse) return { candidate, record: comment };
  }
  /** A record of words alone above records with values. */
  const standsOut = (index: number) =>
    index < records.length && !hasValue(records[index]) && records.slice(index + 1).some(hasValue);
  const isLabel = (index: number) => {
    const [label, value = ""] = records[index].cells;
    return (
      (/^#|:\s*$/.test(label) || (width === 2 && shownBy("holds", value) === "times" && !isValue(label))) &&
      standsOut(index + 1)
    );
  };
  const usable = (index: number) => records[index].cells.length === width && !isLabel(index);
  const fullOrAbove = (index: number) =>
    isFull(records[index].cells) || (hasValue(records[index + 1]) && !hasValue(records[index]));
  const full = records.findIndex((_, index) => usable(index) && fullOrAbove(index));
  const first = full < 0 ? records.findIndex((_, index) => usable(index)) : full;
  if (first < 0) return undefined;
  const above = records[first - 1];
  if (above && !standsOut(first) && namesRowsBelow(above, records.slice(first), width)) {
    return { candidate, record: above, rowNames: true };
  }
  if (
    above?.cells.length === 1 &&
    first === 1 &&
    candidate.delimiter === "," &&
    records.slice(1).every(({ cells }) => isValue(cells.join()))
  ) {
    // One column, of numbers with a decimal comma.
    return { candidate: { ...candidate, delimiter: ";", width: 1 }, record: above };
  }
  // Rows may end in a delimiter that the header lacks.
  const isPadded =
    above?.cells.length === width - 1 && records.slice(first).every(({ cells }) => cells.at(-1)?.trim() === "");
  return { candidate, record: isPadded && !standsOut(first) ? above : records[first] };
}

/** As R writes it: the header has no cell for the first column, whose cells all differ. */
function namesRowsBelow(header: WalkedRecord, rows: readonly WalkedRecord[], width: number): boolean {
  const isQuoted = header.end - header.start > Buffer.byteLength(header.cells.join(" "));
  const even = rows.filter(({ cells }) => cells.length === width);
  return (
    header.cells.length === width - 1 &&
    (width > 2 || isQuoted) &&
    !hasValue(header) &&
    even.some(({ cells }) => cells[width - 1].trim() !== "") &&
    new Set(even.map(({ cells }) => cells[0])).size === even.length
  );
}
