// The stored type of a file's column, for a job that passes it on.

import { spellsJson } from "../../lines/codec/typed-cells.ts";
import type { FileFormat } from "../../protocol/file-format.ts";
import type { StoredType } from "../../values/stored-types.ts";
import { parseJsonObject, valueAt } from "../json/objects.ts";
import { type Bytes, sample } from "./sample.ts";

/**
 * JSON has no schema, so each cell keeps its own type whichever of `string` and `any` its column has. This picks the one
 * under which the head's cells need fewer marks, and gives undefined for a field that has no value there.
 */
export function jsonTypes(bytes: Bytes, format: FileFormat): (name: string) => StoredType | undefined {
  const records = sample(bytes, format, format.dataStart, 1000).map(
    ({ cells }) => parseJsonObject(cells[0].trim()) ?? {},
  );
  return (name) => {
    const values = records.flatMap((record) => [valueAt(record, name) ?? null]).filter((value) => value !== null);
    const texts = values.filter((value) => typeof value === "string");
    if (values.length === 0) return undefined;
    return texts.length === values.length || texts.some(spellsJson) ? "string" : "any";
  };
}
