import type { Form } from "../protocol/file-format.ts";
import type { Provenance } from "../protocol/splits.ts";
import { headOf } from "./bytes/head.ts";
import type { Source } from "./bytes/source.ts";
import { type Unpacked, unpack } from "./bytes/unpack.ts";
import { sniff } from "./detect/sniff.ts";
import { isSpreadJson, jsonToLines } from "./json/to-lines.ts";
import { plainForm } from "./rows/file-format.ts";
import type { FormFlags } from "./rows/format-flags.ts";
import type { TableSpec } from "./rows/table.ts";

/** A whole file, unpacked and looked at. */
export interface Opened extends Unpacked {
  form: Form;
}

/** With no table the file is bare lines. A Parquet file's names are not known yet, since they stand at its end. */
export async function openFile(
  stored: Source,
  table: TableSpec | undefined,
  flags: FormFlags,
  from: Provenance,
): Promise<Opened> {
  let unpacked = await unpack(stored, flags.encoding);
  if (unpacked.parquet || table === undefined)
    return { ...unpacked, form: plainForm(unpacked.parquet ? "parquet" : "text", [], flags) };
  if (from.saved === undefined && isSpreadJson(unpacked.head)) {
    unpacked = { ...unpacked, ...(await headOf(jsonToLines(unpacked.source))), verbatim: false };
  }
  return { ...unpacked, form: sniff(unpacked, table, flags, from) };
}
