// Which delimiter and quoting a file has.

import type { Dialect, Quoting } from "../../protocol/file-format.ts";
import { isCommentAt } from "../bytes/head.ts";
import type { WalkedRecord } from "../delimited/scan/cells.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import type { Comments } from "./comments.ts";
import { type Bytes, isValue, sample, usualWidth } from "./sample.ts";

/** Where two fit equally, the earlier is taken: a comma is the likeliest to be part of a cell. */
const DELIMITERS = ["\x01", "\t", ";", "|", ","];

/** A way to read the head, and the records that it gives. */
export interface Candidate extends Dialect {
  records: WalkedRecord[];
  width: number;
}

/** Every delimiter that the file may have, with the likeliest first. */
export function candidatesOf(bytes: Bytes, comments: Comments, flags: FormatFlags): Candidate[] {
  const text = bytes.head.subarray(comments.end);
  // Spaces are a delimiter only between quoted names, as R's write.table has them.
  const spaced = /^"[^"\n]*" "/.test(text.toString("latin1", 0, 256)) ? [" "] : [];
  const named = flags.delimiter ?? comments.delimiter;
  const present = named ? [named] : [...DELIMITERS.filter((mark) => text.includes(mark)), ...spaced];
  const candidates = (present.length > 0 ? present : [","]).map((delimiter): Candidate => {
    const dialect = {
      syntax: "csv",
      delimiter,
      quote: flags.quote ?? quotingOf(bytes, comments.end, delimiter),
    } as const;
    const records = sample(bytes, dialect, comments.end);
    // The reader will report a quote that is never closed. Until then the lines still show the delimiter.
    const lines = records.length < 2 ? sample(bytes, { ...dialect, quote: "none" }, comments.end) : records;
    const rows = records.filter(({ start, cells }) => cells.length > 1 || !isCommentAt(bytes.head, start));
    return { ...dialect, records, width: usualWidth(rows.length > 0 ? rows : lines) };
  });
  const scores = new Map(candidates.map((candidate) => [candidate, fit(candidate, candidates)]));
  candidates.sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
  return !named && isOneColumn(candidates[0])
    ? candidatesOf(bytes, comments, { ...flags, delimiter: ";" })
    : candidates;
}

/** A name above numbers that have a decimal comma. */
function isOneColumn({ delimiter, width, records: [first, ...rows] }: Candidate): boolean {
  return (
    delimiter === "," && width === 2 && first?.cells.length === 1 && rows.every(({ cells }) => isValue(cells.join()))
  );
}

/** How well a delimiter fits: it cuts most records, and above all the first, into the same number of cells. */
function fit(candidate: Candidate, all: readonly Candidate[]): number {
  const { records, width, delimiter } = candidate;
  // Of files with one column, those with no delimiter at all are read with a comma.
  if (width < 2) return delimiter === "," ? -1 : -2;
  if (delimiter === "," && all.some((other) => other !== candidate && hasDecimalCommas(other))) return 0;
  const even = records.filter(({ cells, irregular }) => cells.length === width && !irregular).length;
  return even / records.length + (records[0]?.cells.length === width ? 0.25 : 0) + width / 1e6;
}

/** Read with this delimiter, the rows are even and each of their commas is inside a number. */
function hasDecimalCommas({ records, width }: Candidate): boolean {
  const even = records.filter(({ cells }) => cells.length === width);
  const withCommas = even.slice(1).flatMap(({ cells }) => cells.filter((cell) => cell.includes(",")));
  return width > 1 && even.length > records.length / 2 && withCommas.length > 0 && withCommas.every(isValue);
}

/** Backslashes are escapes only if that makes more of the head into sound records. `"C:\tmp\"` makes fewer. */
function quotingOf(bytes: Bytes, start: number, delimiter: string): Quoting {
  if (delimiter === "\x01") return "none";
  if (!bytes.head.includes('\\"')) return "double";
  const [double, backslash] = (["double", "backslash"] as const).map((quote) =>
    sample(bytes, { syntax: "csv", delimiter, quote }, start, Number.POSITIVE_INFINITY),
  );
  const width = usualWidth([...double, ...backslash]);
  const sound = (records: WalkedRecord[]) =>
    records.filter(({ cells, irregular }) => cells.length === width && !irregular).length;
  return sound(backslash) > sound(double) ? "backslash" : "double";
}
