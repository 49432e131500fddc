// Which line is a file's header, if it has one. That is decided from the file and the flags alone, by one rule.
//
// Each of the first records gives a reading: it is the header, what stands above it is passed over, and the rest are rows.
// So does the last comment above them. The reading with the highest score wins, or of two the earlier.

import { FormatError } from "../../values/errors.ts";
import { decodeLeniently } from "../bytes/encoding.ts";
import { isCommentAt } from "../bytes/head.ts";
import { recordAt, type WalkedRecord } from "../delimited/scan/cells.ts";
import { countLines } from "../delimited/scan/walk.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import { shownBy } from "../rows/inference.ts";
import type { Comments } from "./comments.ts";
import type { Candidate } from "./dialect.ts";
import { type Bytes, isValue, sample } from "./sample.ts";

export interface Header {
  candidate: Candidate;
  record: WalkedRecord;
  /** It is one cell short of the rows, each of which begins with its own name. */
  rowNames?: boolean;
}

const SCORE = {
  /** For the share of the head's cells that stand in the header, or in rows that fit it. */
  explained: 1,
  /** A row that lacks some of the header's cells counts for this much of one that has them all. */
  shortRow: 0.7,
  /** Most of the header's cells are filled. */
  full: 0.25,
  /** None of them is a number or a date. Years and small counts, which also name columns, get half of this. */
  words: 0.5,
  /** It is a comment, or a label such as `Exported:`. */
  remark: -0.2,
  /** A line that would pass for one of its rows stands above it, and would be lost. */
  lostRow: -1,
};

/** A header is judged by this many records below the last line on which it may stand. */
const MORE_RECORDS = 100;

interface Line {
  record: WalkedRecord;
  filled: number;
  isRemark: boolean;
}

export function findHeader(
  bytes: Bytes,
  candidate: Candidate,
  comments: Comments,
  flags: FormatFlags,
): Header | undefined {
  const { records } = candidate;
  if (flags.headerLine !== undefined) return headerAt(bytes, candidate, flags.headerLine);
  const comment =
    comments.last === undefined ? undefined : sample(bytes, { ...candidate, quote: "none" }, comments.last, 1)[0];
  const leading =
    comment && comment.cells.length === records[0]?.cells.length && !isProse(comment) ? [comment, ...records] : records;
  // Where all records have one width, more of them would tell nothing.
  const isPlain = leading === records && records.every(({ cells }) => cells.length === records[0].cells.length);
  const more = isPlain ? [] : sample(bytes, candidate, records[records.length - 1].next, MORE_RECORDS);
  const lines = [...leading, ...more].map((record, i, all): Line => {
    const isRemark =
      record === comment || (isCommentAt(bytes.head, record.start) && record.cells.length === 1) || isLabel(all, i);
    return { record, filled: record.cells.filter((cell) => cell.trim() !== "").length, isRemark };
  });
  let [best, most] = [undefined as WalkedRecord | undefined, Number.NEGATIVE_INFINITY];
  for (const [index, record] of leading.entries()) {
    if (most >= SCORE.explained + SCORE.full + SCORE.words) break;
    const score = scoreOf(lines, index);
    if (score > most) [best, most] = [record, score];
  }
  return best && readingOf(candidate, best, records);
}

function scoreOf(lines: readonly Line[], index: number): number {
  const { record: header, isRemark, filled } = lines[index];
  const rows = lines.slice(index + 1).filter((line) => !line.isRemark);
  const width =
    header.cells.length +
    Number(
      namesRowsBelow(
        header,
        rows.map(({ record }) => record),
      ),
    );
  const fitOf = ({ cells }: WalkedRecord) => {
    if (cells.length < width) return cells.length > 1 ? SCORE.shortRow : 0;
    return cells.slice(width).every((cell) => cell.trim() === "") ? 1 : 0;
  };
  const explained = rows.reduce((sum, row) => sum + row.filled * fitOf(row.record), isRemark ? 0 : filled);
  const all = lines.reduce((sum, line) => sum + (line.isRemark ? 0 : line.filled), 0);
  const values = header.cells.filter(isValue);
  const words = values.length === 0 ? 1 : values.every((cell) => /^(\d\d?|(19|20)\d\d)$/.test(cell.trim())) ? 0.5 : 0;
  const losesRow = lines
    .slice(0, index)
    .some((line) => !line.isRemark && line.record.cells.length === width && isFull(line.record));
  return (
    (SCORE.explained * explained) / Math.max(all, 1) +
    (isFull(header) ? SCORE.full + SCORE.words * words : 0) +
    (isRemark ? SCORE.remark : 0) +
    (losesRow ? SCORE.lostRow : 0)
  );
}

function readingOf(candidate: Candidate, record: WalkedRecord, records: readonly WalkedRecord[]): Header {
  return {
    candidate,
    record,
    rowNames: namesRowsBelow(
      record,
      records.filter(({ start }) => start > record.start),
    ),
  };
}

function headerAt(bytes: Bytes, candidate: Candidate, line: number): Header | undefined {
  const start = startOfLine(bytes.head, line);
  const record = recordAt(bytes.head, start, bytes.whole, candidate, decodeLeniently);
  if (bytes.head.length === 0) return undefined;
  if (record !== undefined && start < bytes.head.length) return readingOf(candidate, record, candidate.records);
  throw new FormatError(`its head has no line ${line}. Check --header-line.`);
}

export function startOfLine(head: Buffer, line: number): number {
  const end = head.includes(10) ? 10 : 13;
  let at = 0;
  for (let passed = 1; passed < line && at < head.length; passed++) at = head.indexOf(end, at) + 1 || head.length;
  return at;
}

export function lineOf({ head }: Bytes, { start }: WalkedRecord): number {
  return countLines(head, 0, start) + 1;
}

/** An empty first cell does not count against it, since pandas leaves its index unnamed. */
export function isFull({ cells }: WalkedRecord): boolean {
  return cells.filter((cell, i) => i === 0 || cell.trim() !== "").length > cells.length / 2;
}

const hasValue = (record: WalkedRecord) => record.cells.some(isValue);

function isProse({ cells }: WalkedRecord): boolean {
  return cells.some((cell) => cell.trim().split(/\s+/).length > 4) || (cells.length === 1 && /\w\s+\w/.test(cells[0]));
}

/** Such as `Name:,Ann` or `Exported,2024-01-31`, with a line of words above some values further down. */
function isLabel(records: readonly WalkedRecord[], index: number): boolean {
  const { cells } = records[index];
  const looksLikeOne =
    /^#|:\s*$/.test(cells[0]) || (cells.length === 2 && !isValue(cells[0]) && shownBy("holds", cells[1]) === "times");
  if (!looksLikeOne) return false;
  const next = records.findIndex((record, i) => i > index && !hasValue(record));
  return next >= 0 && (next === index + 1 || isLabel(records, index + 1)) && records.slice(next).some(hasValue);
}

/** As R writes it: the header has no cell for the first column, whose cells all differ. */
function namesRowsBelow(header: WalkedRecord, rows: readonly WalkedRecord[]): boolean {
  const width = header.cells.length + 1;
  const even = rows.filter(({ cells }) => cells.length === width);
  const isQuoted = header.end - header.start > Buffer.byteLength(header.cells.join(" "));
  return (
    even.length > rows.length / 2 &&
    (width > 2 || isQuoted) &&
    !hasValue(header) &&
    // A row of words above values is a header itself.
    (hasValue(rows[0]) || !rows.some(hasValue)) &&
    even.some(({ cells }) => cells[width - 1].trim() !== "") &&
    new Set(even.map(({ cells }) => cells[0])).size === even.length
  );
}
