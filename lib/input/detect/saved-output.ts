// A job's output folder is part files in the line format, and a _SUCCESS file whose JSON names their columns.

import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ColumnType } from "../../job/definition.ts";
import type { FileFormat } from "../../protocol/file-format.ts";
import type { SavedColumn } from "../../protocol/splits.ts";
import { JobError } from "../../values/errors.ts";
import type { StoredType } from "../../values/stored-types.ts";
import { parseJsonObject } from "../json/objects.ts";

const FORMAT_VERSION = 1;

export const PART_FILE = /^part-(\w-)?\d{5}/;

export function successText(columns: readonly (readonly [string, ColumnType, StoredType?])[]): string {
  return `${JSON.stringify({ millrace: FORMAT_VERSION, columns: columns.map(([name, type, stored]) => ({ name, type, stored })) })}\n`;
}

/** The columns in a _SUCCESS file; undefined if Millrace did not write it. */
export function columnsInSuccess(text: string): SavedColumn[] | undefined {
  const marker = parseJsonObject(text);
  if (marker?.millrace === undefined) return undefined;
  if (marker.millrace !== FORMAT_VERSION || !Array.isArray(marker.columns)) {
    throw new JobError(`its folder was written in output format ${marker.millrace}. Upgrade Millrace to read it.`);
  }
  return marker.columns.map(({ name, stored }: { name: string; stored?: string }) =>
    stored ? { name, stored } : name,
  );
}

/** The names of such columns, and their types if any has one. */
export function savedSchema(saved: readonly SavedColumn[]): Pick<FileFormat, "names" | "types"> {
  const types = saved.map((column) => (typeof column === "string" ? null : column.stored));
  const names = saved.map((column) => (typeof column === "string" ? column : column.name));
  return types.some(Boolean) ? { names, types } : { names };
}

/** The columns of a part file, from the _SUCCESS beside it; undefined for any other file. */
export function savedColumnsOf(path: string): SavedColumn[] | undefined {
  const success = join(dirname(path), "_SUCCESS");
  return PART_FILE.test(basename(path)) && existsSync(success)
    ? columnsInSuccess(readFileSync(success, "utf8"))
    : undefined;
}
