import type { FileFormat } from "../../protocol/file-format.ts";
import { countLines } from "../delimited/scan/walk.ts";
import { plainFormat } from "../rows/file-format.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import type { TableSpec } from "../rows/table.ts";
import type { Header } from "./header.ts";
import { levelsOf } from "./levels.ts";
import { type Bytes, isValue, sample } from "./sample.ts";

/** The format of a file with this header. */
export function headedFormat(
  bytes: Bytes,
  { candidate, record, rowNames }: Header,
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
  const isGuess = table.options.header === "required" && flags.columns === undefined;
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
    leastCells: table.options.ragged ? 1 : cells.findLastIndex((name) => !/^(Unnamed: \d+)?$/.test(name)) + 1,
    dataStart,
    linesAbove: countLines(bytes.head, 0, dataStart),
    notes: [
      ...(rowNames ? ["row-names"] : []),
      ...(records[0]?.start < record.start ? ["title"] : []),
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
