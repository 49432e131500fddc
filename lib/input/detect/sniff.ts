// The one place that decides a file's format from its head. The rules that it goes by stand in the files beside it.

import type { FileFormat } from "../../protocol/file-format.ts";
import type { Provenance } from "../../protocol/splits.ts";
import { JobError } from "../../values/errors.ts";
import { countLines } from "../delimited/scan/walk.ts";
import { parseJsonObject } from "../json/objects.ts";
import { bind, finder, namesOf } from "../rows/binding.ts";
import { columnFormat, plainFormat } from "../rows/file-format.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import { hintsFrom, settle, voteOf } from "../rows/inference.ts";
import { Unsettled } from "../rows/spelling.ts";
import { column, type TableSpec } from "../rows/table.ts";
import { commentsOf } from "./comments.ts";
import { candidatesOf } from "./dialect.ts";
import { headedFormat } from "./headed.ts";
import { findHeader, startOfLine } from "./header.ts";
import { HeaderNames } from "./header-names.ts";
import { cellIn, votingCells } from "./infer.ts";
import { partitionsOf, stemOf } from "./path-columns.ts";
import { positionalFormat } from "./positional.ts";
import { type Bytes, sample } from "./sample.ts";
import { savedSchema } from "./saved-output.ts";

/** A table with no columns takes the file's header, whatever it says. */
export function sniff(bytes: Bytes, table: TableSpec, flags: FormatFlags, { origin, saved }: Provenance): FileFormat {
  const part = saved && savedSchema(saved);
  const format = part ? { ...plainFormat("part", part.names, flags), ...part } : layoutOf(bytes, table, flags, origin);
  return withPath(format, table, origin);
}

function layoutOf(bytes: Bytes, table: TableSpec, flags: FormatFlags, origin = ""): FileFormat {
  const { head } = bytes;
  const comments = commentsOf(head);
  const below = { dataStart: comments.end, linesAbove: countLines(head, 0, comments.end) };
  const opening = head.toString("latin1", comments.end, comments.end + 1024).trimStart();
  if (/^<(\?xml|!doctype|html|table)/i.test(opening)) throw new JobError("it is HTML or XML. Export the data as CSV.");
  if (/^\{\s*["}]/.test(opening)) {
    const format = { ...plainFormat("jsonl", [], flags), ...below };
    const records = sample(bytes, format, format.dataStart, 1000).map(
      ({ cells }) => parseJsonObject(cells[0].trim()) ?? {},
    );
    return { ...format, names: [...new Set([...records.flatMap(Object.keys), ...(flags.columns ?? [])])] };
  }

  const top = flags.headerLine ? { ...comments, end: startOfLine(head, flags.headerLine) } : comments;
  const candidates = candidatesOf(bytes, top, flags);
  const names = new HeaderNames(table, flags);
  const best =
    table.options.header === "none" && !flags.headerLine
      ? undefined
      : findHeader(bytes, candidates[0], comments, flags);
  if (best) names.refuseRival(bytes, best, candidates, comments);
  if (best && names.areIn(best)) return headedFormat(bytes, best, comments, table, flags);
  const part = plainFormat("part", [...(table.options.saved ?? [])], flags);
  if (sample(bytes, part, 0, 1)[0]?.cells.length === part.names.length) return part;
  const base = { ...plainFormat("csv", [], flags), ...below, constants: partitionsOf(origin) };
  return { ...positionalFormat(candidates, base, table, flags), constants: [] };
}

/** Adds the columns that the file's path gives. */
export function withPath(format: FileFormat, table: TableSpec, origin: string | undefined): FileFormat {
  if (origin === undefined) return format;
  format.constants.push(...partitionsOf(origin));
  const key = table.options.fromFileName;
  if (key !== undefined && format.names.length > 0 && finder(table, format)(key) === undefined) {
    format.constants.push([namesOf(table, key)[0][0], stemOf(origin)]);
    format.notes.push("named-by-file");
  }
  return format;
}

/**
 * Infers each wanted column's decimal mark and date order from the first rows. Returns the questions that those rows
 * raise and leave open.
 */
export function judgeColumns(bytes: Bytes, table: TableSpec, format: FileFormat): Unsettled[] {
  const judged = bind(table, format).filter(
    (bound) => bound.constant === undefined && bound.column.parse !== column.text.parse,
  );
  if (judged.length === 0) return [];
  const rows = sample(bytes, format, format.dataStart).map(({ cells }) => votingCells(cells, format));
  format.hints = hintsFrom(rows.flatMap((row) => Object.values(row ?? {})));
  return judged.flatMap((bound) =>
    (bound.column.shows ?? (["decimal", "dateOrder"] as const)).flatMap((question) => {
      const vote = voteOf(
        question,
        rows.map((row) => cellIn(row, bound)),
      );
      // For a column with its own `parse`, nothing is inferred until that asks for a number or a date.
      if (bound.column.shows !== undefined || vote.winner !== undefined) settle(format, bound.name, vote, false);
      const isOpen =
        bound.column.shows && vote.doubtful !== undefined && columnFormat(format, bound.name)[question] === undefined;
      return isOpen ? [new Unsettled(question, bound.name)] : [];
    }),
  );
}
