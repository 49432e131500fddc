// The one place that decides a file's form from its head. The rules that it goes by stand in the files beside it.

import type { Dialect, Form } from "../../protocol/file-format.ts";
import type { Provenance } from "../../protocol/splits.ts";
import { JobError } from "../../values/errors.ts";
import { countLines } from "../delimited/scan/walk.ts";
import { parseJsonObject } from "../json/objects.ts";
import { bind, finder, namesOf } from "../rows/binding.ts";
import { columnForm, plainForm } from "../rows/file-format.ts";
import type { FormFlags } from "../rows/format-flags.ts";
import { hintsFrom, settle, voteOf } from "../rows/inference.ts";
import { Unsettled } from "../rows/spelling.ts";
import { column, type TableSpec } from "../rows/table.ts";
import { commentsOf } from "./comments.ts";
import { candidatesOf } from "./dialect.ts";
import { headedForm } from "./headed.ts";
import { findHeader } from "./header.ts";
import { cellIn, cellsOf } from "./infer.ts";
import { partitionsOf, stemOf } from "./path-columns.ts";
import { positionalForm } from "./positional.ts";
import { type Bytes, sample } from "./sample.ts";

/** A table with no columns takes the file's header, whatever it says. */
export function sniff(bytes: Bytes, table: TableSpec, flags: FormFlags, { origin, saved }: Provenance): Form {
  return withPath(saved ? plainForm("part", saved, flags) : layoutOf(bytes, table, flags, origin), table, origin);
}

function layoutOf(bytes: Bytes, table: TableSpec, flags: FormFlags, origin = ""): Form {
  const { head } = bytes;
  const comments = commentsOf(head);
  const below = { dataStart: comments.end, linesAbove: countLines(head, 0, comments.end) };
  const opening = head.toString("latin1", comments.end, comments.end + 1024).trimStart();
  if (/^<(\?xml|!doctype|html|table)/i.test(opening)) throw new JobError("it is HTML or XML. Export the data as CSV.");
  if (/^\{\s*["}]/.test(opening)) {
    const form = { ...plainForm("jsonl", [], flags), ...below };
    const records = sample(bytes, form, form.dataStart, 1000).map(
      ({ cells }) => parseJsonObject(cells[0].trim()) ?? {},
    );
    return { ...form, names: [...new Set([...records.flatMap(Object.keys), ...(flags.columns ?? [])])] };
  }

  const candidates = candidatesOf(bytes, comments, flags);
  const lastComment = (dialect: Dialect) =>
    comments.last === undefined ? undefined : sample(bytes, { ...dialect, quote: "none" }, comments.last, 1)[0];
  const header = table.options.header === "none" ? undefined : findHeader(candidates, lastComment, table, flags);
  if (header) return headedForm(bytes, header, table, flags);

  const part = plainForm("part", [...(table.options.saved ?? [])], flags);
  if (sample(bytes, part, 0, 1)[0]?.cells.length === part.names.length) return part;
  const base = { ...plainForm("csv", [], flags), ...below, constants: partitionsOf(origin) };
  return { ...positionalForm(candidates, base, table, flags), constants: [] };
}

/** Adds the columns that the file's path gives. */
export function withPath(form: Form, table: TableSpec, origin: string | undefined): Form {
  if (origin === undefined) return form;
  form.constants.push(...partitionsOf(origin));
  const key = table.options.fromFileName;
  if (key !== undefined && form.names.length > 0 && finder(table, form)(key) === undefined) {
    form.constants.push([namesOf(table, key)[0][0], stemOf(origin)]);
    form.notes.push("named-by-file");
  }
  return form;
}

/** Settles what the first rows show of how each wanted column is spelled. Returns what they need and leave open. */
export function judgeColumns(bytes: Bytes, table: TableSpec, form: Form): Unsettled[] {
  const judged = bind(table, form).filter(
    (bound) => bound.constant === undefined && bound.column.parse !== column.text.parse,
  );
  if (judged.length === 0) return [];
  const rows = sample(bytes, form, form.dataStart).map(({ cells }) => cellsOf(cells, form));
  form.hints = hintsFrom(rows.flatMap((row) => Object.values(row ?? {})));
  return judged.flatMap((bound) =>
    (bound.column.shows ?? (["decimal", "dateOrder"] as const)).flatMap((question) => {
      const vote = voteOf(
        question,
        rows.map((row) => cellIn(row, bound)),
      );
      // A column that does not say what it holds is guessed at only if its parser asks.
      if (bound.column.shows !== undefined || vote.winner !== undefined) settle(form, bound.name, vote, false);
      const isOpen =
        bound.column.shows && vote.doubtful !== undefined && columnForm(form, bound.name)[question] === undefined;
      return isOpen ? [new Unsettled(question, bound.name)] : [];
    }),
  );
}
