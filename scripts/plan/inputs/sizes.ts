// How much text and how many rows an input has, for a pipeline to choose its joins by.
//
// Only a small input can be held in every task, so only one that may be small is looked at. Its stored size would mislead:
// ten million equal rows take a few kilobytes in gzip or Parquet.

import type { ByteSource } from "../../../lib/input/bytes/source.ts";
import { chunksOf } from "../../../lib/input/bytes/source.ts";
import { withSeekable, withSplit } from "../../../lib/input/bytes/split.ts";
import { unpack } from "../../../lib/input/bytes/unpack.ts";
import { countLines } from "../../../lib/input/delimited/scan/walk.ts";
import { openParquet } from "../../../lib/input/parquet/parquet.ts";
import type { InputFacts } from "../../../lib/job/definition.ts";
import { isExplained } from "../../../lib/values/errors.ts";
import type { InputFile } from "../plan.ts";
import type { RemoteFiles } from "./inputs.ts";

type Size = NonNullable<InputFacts["size"]>;

const MOST_READ_BYTES = 8 * 1024 * 1024;
const MOST_READ_FILES = 200;
/** For what is not read. */
const USUAL_ROW_BYTES = 20;

/** Undefined for a pipe. The figures are rounded up to powers of two, so that --keep sees no change in a small one. */
export async function sizeOfInput(
  files: readonly InputFile[],
  remote: RemoteFiles | undefined,
): Promise<Size | undefined> {
  if (files.some(({ kind }) => kind === "stream")) return undefined;
  const stored = files.reduce((sum, { size }) => sum + size, 0);
  const total = { bytes: 0, rows: 0 };
  const isRead = stored <= MOST_READ_BYTES && files.length <= MOST_READ_FILES;
  if (isRead) await remote?.look(files.filter(({ kind }) => kind === "remote"));
  for (const file of isRead ? files : []) {
    if (total.bytes > MOST_READ_BYTES) break;
    const size = await (file.kind === "remote" && remote
      ? remote.read(file, measure)
      : withSplit({ path: file.path, start: 0 }, measure)
    )
      // The mapper that reads a faulty file says what is wrong with it.
      .catch((error) => (isExplained(error) ? { bytes: Infinity, rows: 0 } : Promise.reject(error)));
    total.bytes += size.bytes;
    total.rows += size.rows;
  }
  const roundUp = (count: number) => 2 ** Math.ceil(Math.log2(Math.max(count, 1024)));
  if (isRead && total.bytes <= MOST_READ_BYTES) return { bytes: roundUp(total.bytes), rows: roundUp(total.rows) };
  const least = Math.max(stored, MOST_READ_BYTES);
  return { bytes: roundUp(least), rows: roundUp(least / USUAL_ROW_BYTES) };
}

async function measure(stored: ByteSource, fd: number): Promise<Size> {
  const { source, parquet, verbatim } = await unpack(stored, undefined);
  if (parquet) {
    const { rows, names } = await withSeekable(source, verbatim ? fd : undefined, openParquet);
    return { bytes: rows * names.length * USUAL_ROW_BYTES, rows };
  }
  const size = { bytes: 0, rows: 0 };
  for await (const chunk of chunksOf(source)) {
    size.bytes += chunk.length;
    size.rows += countLines(chunk, 0, chunk.length);
    if (size.bytes > MOST_READ_BYTES) break;
  }
  return size;
}
