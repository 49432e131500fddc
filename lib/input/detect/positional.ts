import type { FileFormat } from "../../protocol/file-format.ts";
import { FormatError } from "../../values/errors.ts";
import { ownNames, wantedColumns } from "../rows/binding.ts";
import { isBlank } from "../rows/file-format.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import { nameKey } from "../rows/names.ts";
import { NoRow, RowParser } from "../rows/row-parser.ts";
import { STORED } from "../rows/spelling.ts";
import type { TableSpec } from "../rows/table.ts";
import type { Candidate } from "./dialect.ts";
import { isValue, usualWidth } from "./sample.ts";
import { looksLikeHeader } from "./unknown-header.ts";

/** The format of a file with no header: its columns are those of `--columns`, or the table's own in order. */
export function positionalFormat(
  candidates: readonly Candidate[],
  base: FileFormat,
  table: TableSpec,
  flags: FormatFlags,
): FileFormat {
  const all = flags.columns ?? table.options.order ?? ownNames(table, Object.keys(table.columns));
  const isRagged = table.options.ragged || flags.ragged;
  // Hive leaves a partition's column out of its files.
  const inPath = new Set(candidates[0].width < all.length ? base.constants.map(([name]) => nameKey(name)) : []);
  const order = all.filter((name) => !inPath.has(nameKey(name)));
  if (candidates.every(({ records }) => records.length === 0)) {
    const { delimiter, quote } = candidates[0];
    return { ...base, names: order, leastCells: order.length, delimiter, quote };
  }
  const layouts = candidates.map(({ delimiter, quote, records }) => {
    const rows = records.map(({ cells }) => cells);
    const recognized = flags.columns ? undefined : table.options.recognize?.(rows);
    const named = recognized ?? order;
    const wide = rows.filter((cells) => isRagged || cells.length >= named.length);
    const width = isRagged ? named.length : usualWidth(wide.map((cells) => ({ cells })));
    const format: FileFormat = {
      ...base,
      names: Array.from({ length: width }, (_, i) => named[i] ?? ""),
      delimiter,
      quote,
      notes: [],
      leastCells: isRagged ? 1 : named.length,
    };
    const extra = !recognized && wide.some((cells) => cells.length === width && !isBlank(cells.slice(named.length)));
    if (extra && !isRagged && !table.options.order?.includes("")) format.notes.push("extra-columns");
    return {
      format,
      rows,
      isGuess: !recognized && !flags.columns && table.options.header !== "none",
      score: wide.length === 0 ? -1 : countReadable(wide, table, format, flags) - (extra ? 0.5 : 0) + 0.5,
    };
  });
  const best = layouts.reduce((a, b) => (b.score > a.score ? b : a));
  // Text fits any column, so nothing would show that a wider file is the wrong one.
  const unverifiable = wantedColumns(table).every((key) => table.columns[key].shows === undefined);
  if (best.score >= 0 && !(unverifiable && best.format.notes.length > 0 && !flags.columns)) {
    if (!best.isGuess || best.rows[0].some(isValue)) return best.format;
    // Where all is text, nothing can tell a header from a row, so the user is shown it.
    if (!looksLikeHeader(best.rows)) {
      const firstRow = best.rows[0].join(best.format.delimiter).slice(0, 201);
      return { ...best.format, notes: [...best.format.notes, "by-position"], firstRow };
    }
    // If it cannot pass for a row it is shown among the bad ones.
    if (countReadable(best.rows.slice(0, 1), table, best.format, flags) === 0)
      return { ...best.format, notes: [...best.format.notes, "unknown-header"] };
    throw new FormatError(
      `its first row looks like a header, but does not name the columns ${order.join(", ")}: ` +
        `${best.rows[0].join(best.format.delimiter).slice(0, 200)}\n` +
        `Use those names in the file or its names in the job. If that row is data, pass --columns ${order.join(",")}`,
    );
  }
  const first = candidates[0].records[0]?.cells.join(candidates[0].delimiter).slice(0, 80) ?? "";
  const wanted = ownNames(table, wantedColumns(table));
  throw new FormatError(
    `it has neither a header that names ${(wanted.length > 0 ? wanted : order).join(", ")} nor the ${order.length} columns that ` +
      `stand for one. It begins: ${first}\nCheck that this is the right file, or pass --delimiter or --columns.`,
  );
}

function countReadable(rows: string[][], table: TableSpec, format: FileFormat, flags: FormatFlags): number {
  const parsers = [STORED, { ...STORED, decimal: ",", dateOrder: "dmy" } as const].map(
    (given) => new RowParser(table, { ...format, given, columns: {} }, flags),
  );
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
