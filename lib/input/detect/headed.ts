import type { FileFormat } from "../../protocol/file-format.ts";
import { countLines } from "../delimited/scan/walk.ts";
import { plainFormat } from "../rows/file-format.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import type { TableSpec } from "../rows/table.ts";
import type { Comments } from "./comments.ts";
import { type Header, lineOf } from "./header.ts";
import { levelsOf } from "./levels.ts";
import { type Bytes, isValue, sample } from "./sample.ts";

/** The format of a file with this header. */
export function headedFormat(
  bytes: Bytes,
  { candidate, record, rowNames }: Header,
  comments: Comments,
  table: TableSpec,
  flags: FormatFlags,
): FileFormat {
  const { delimiter, quote, records } = candidate;
  const header = record.cells.map((cell) => cell.trim());
  const levels = levelsOf(record, records);
  const cells = levels?.names ?? (rowNames ? ["", ...header] : header);
  const names = stableNames(cells);
  const dataStart = levels?.end ?? record.next;
  const named = cells.findLastIndex((name) => name !== "") + 1;
  const rows = named < cells.length ? sample(bytes, candidate, dataStart, Number.POSITIVE_INFINITY) : [];
  const used = rows.reduce(
    (most, row) => Math.max(most, row.cells.findLastIndex((cell) => cell.trim() !== "") + 1),
    named,
  );
  const isGuess = table.options.header === "required" && flags.columns === undefined && !flags.headerLine;
  // A comment goes unmentioned, unless it has as many cells as the header.
  const [comment] = comments.last === undefined ? [] : sample(bytes, candidate, comments.last, 1);
  const first = comment?.cells.length === header.length && header.length > 1 ? comment : records[0];
  const passesOver = first?.start < record.start;
  const looksLikeRow =
    isGuess &&
    header.some(
      (cell, i) => isValue(cell) && !/^(\d\d?|(19|20)\d\d)$/.test(cell) && isValue(records[1]?.cells[i] ?? ""),
    );
  return {
    ...plainFormat("csv", names, flags),
    delimiter,
    quote,
    header,
    spare: names.slice(used),
    constants: levels?.constants ?? [],
    leastCells:
      table.options.ragged || flags.ragged ? 1 : cells.findLastIndex((name) => !/^(Unnamed: \d+)?$/.test(name)) + 1,
    dataStart,
    linesAbove: countLines(bytes.head, 0, dataStart),
    notes: [
      ...(rowNames ? ["row-names"] : []),
      ...(passesOver && flags.headerLine === undefined ? [`title ${lineOf(bytes, record) - 1}`] : []),
      ...(looksLikeRow || (isGuess && header.every(isValue)) ? ["values-as-header"] : []),
    ],
  };
}

/** The third column is `column_3` if it has no name, and a second `price` is `price_2`. */
function stableNames(cells: readonly string[]): string[] {
  // No command line can carry a NUL.
  const written = cells.map((cell) => cell.replaceAll("\0", " "));
  const taken = new Set(written);
  const uses = new Map<string, number>();
  return written.map((cell, index) => {
    if (cell !== "" && !uses.has(cell)) return uses.set(cell, 1) && cell;
    const base = cell || `column_${index + 1}`;
    let name = base;
    for (let count = uses.get(base) ?? 1; taken.has(name); uses.set(base, count)) name = `${base}_${++count}`;
    taken.add(name);
    return name;
  });
}
