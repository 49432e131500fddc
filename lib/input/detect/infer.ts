// Type inference beyond a file's head. The head may not show a column's decimal mark or date order, or all of a JSON
// file's keys. These functions read on until the answer is found.

import type { FileFormat } from "../../protocol/file-format.ts";
import { decodeLeniently } from "../bytes/encoding.ts";
import type { ByteSource } from "../bytes/source.ts";
import { MAX_CELLS } from "../delimited/scan/arena.ts";
import { cellText, recordAt } from "../delimited/scan/cells.ts";
import { eachBatch, type Tokenizer } from "../delimited/scan/tokenizer.ts";
import { type JsonObject, parseJsonObject, pathTo, valueAt } from "../json/objects.ts";
import { type Bound, namesOf, wantedColumns } from "../rows/binding.ts";
import { hasWidth } from "../rows/file-format.ts";
import { settle, Vote } from "../rows/inference.ts";
import { NameIndex } from "../rows/names.ts";
import type { Unsettled } from "../rows/spelling.ts";
import type { TableSpec } from "../rows/table.ts";
import { type Bytes, sample } from "./sample.ts";

/** The cells of a record that may vote on a column's format. Undefined for a bad record. */
export function votingCells(cells: string[], format: FileFormat): JsonObject | string[] | undefined {
  if (format.syntax === "jsonl") return parseJsonObject(cells[0].trim());
  return hasWidth(cells, format) ? cells : undefined;
}

export function cellIn(row: ReturnType<typeof votingCells>, { name, index }: Pick<Bound, "name" | "index">): unknown {
  return Array.isArray(row) ? row[index] : row && valueAt(row, name);
}

function recordIn(tokenizer: Tokenizer, row: number, format: FileFormat) {
  return votingCells(
    recordAt(tokenizer.bytes, tokenizer.starts[row], true, format, decodeLeniently)?.cells ?? [""],
    format,
  );
}

/** Reads a column until its cells have answered the question, or to the end, and fills in the format. */
export async function infer(
  source: ByteSource,
  format: FileFormat,
  { question, column: name }: Unsettled,
): Promise<void> {
  const vote = new Vote(question);
  const index = format.names.indexOf(name);
  await eachBatch(source, format, (tokenizer) => {
    const { rows, marks, bytes } = tokenizer.arena;
    for (let row = 0; row < tokenizer.count; row++) {
      if (format.syntax === "jsonl" || tokenizer.slow[row] === 1)
        vote.add(cellIn(recordIn(tokenizer, row, format), { name, index }));
      else
        vote.add(cellText(decodeLeniently(bytes, marks[rows[row] + index] + 1, marks[rows[row] + index + 1]), format));
    }
    return vote.isOver;
  });
  settle(format, name, vote, true);
}

/**
 * The wanted names that the head of a JSON file lacks, or has only in another case or punctuation. They may turn up
 * further down.
 */
export function unseenFields(bytes: Bytes, table: TableSpec, format: FileFormat): string[][] {
  if (format.syntax !== "jsonl") return [];
  const seen = new Set([...format.names, ...format.constants.map(([name]) => name)]);
  const wanted = wantedColumns(table).flatMap((key) => {
    const names = namesOf(table, key).map(([name]) => name);
    return table.columns[key].members ? names.flatMap((name) => (name === "" ? [] : [[name]])) : [names];
  });
  const unseen = wanted.filter((names) => !names.some((name) => seen.has(name)));
  const records =
    unseen.length === 0
      ? []
      : sample(bytes, format, format.dataStart).map(({ cells }) => parseJsonObject(cells[0].trim()) ?? {});
  return unseen.filter((names) => !records.some((record) => names.some((name) => pathTo(record, name))));
}

/** More keys than this are data, such as ids, and no columns. */
const MOST_KEYS = MAX_CELLS;

/** Adds a JSON file's keys to its format, until one name of each list is found. With no lists it reads to the end. */
export async function inferFields(source: ByteSource, format: FileFormat, wanted?: string[][]): Promise<void> {
  const keys = new Set(format.names);
  let unseen = wanted;
  await eachBatch(source, format, (tokenizer) => {
    const { rows, marks, bytes } = tokenizer.arena;
    for (let row = 0; row < tokenizer.count && unseen?.length !== 0; row++) {
      const record = parseJsonObject(decodeLeniently(bytes, tokenizer.starts[row], marks[rows[row] + 1]).trim()) ?? {};
      for (const key in record) if (keys.size < MOST_KEYS) keys.add(key);
      unseen &&= unseen.filter((names) => !names.some((name) => pathTo(record, name)));
    }
    return unseen?.length === 0;
  });
  format.names = [...keys];
  // Nothing else would catch a misspelt inner part of a path such as `user.id`.
  const index = new NameIndex(format.names);
  for (const [name] of unseen ?? []) if (index.reaches(name)) format.notes.push(`A file has no field ${name}.`);
}
