import type { FileFormat } from "../protocol/file-format.ts";
import type { Provenance } from "../protocol/splits.ts";
import { headOf } from "./bytes/head.ts";
import type { ByteSource } from "./bytes/source.ts";
import { type Unpacked, unpack } from "./bytes/unpack.ts";
import { sniff } from "./detect/sniff.ts";
import { isSpreadJson, jsonToLines } from "./json/to-lines.ts";
import { plainFormat } from "./rows/file-format.ts";
import type { FormatFlags } from "./rows/format-flags.ts";
import type { TableSpec } from "./rows/table.ts";

/** A whole file, unpacked and looked at. */
export interface Opened extends Unpacked {
  format: FileFormat;
}

/** With no table the file is bare lines. A Parquet file's names are not known yet, since they stand at its end. */
export async function openFile(
  stored: ByteSource,
  table: TableSpec | undefined,
  flags: FormatFlags,
  from: Provenance,
): Promise<Opened> {
  let unpacked = await unpack(stored, flags.encoding);
  if (unpacked.parquet || table === undefined)
    return { ...unpacked, format: plainFormat(unpacked.parquet ? "parquet" : "text", [], flags) };
  if (from.saved === undefined && isSpreadJson(unpacked.head)) {
    unpacked = { ...unpacked, ...(await headOf(jsonToLines(unpacked.source))), verbatim: false };
  }
  return { ...unpacked, format: sniff(unpacked, table, flags, from) };
}
