// The result as Parquet. This thread cuts its lines into row groups, and writes them once they are encoded.

import { ByteWriter } from "hyparquet-writer";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { LineBuffer } from "../../../lib/lines/codec/line-buffer.ts";
import type { StoredType } from "../../../lib/values/stored-types.ts";
import type { PlannedOutput } from "../../plan/plan.ts";
import type { RowGroup, SchemaElement } from "./metadata.ts";
import { type EncodedGroup, groupEncoder, groupRowsOf } from "./row-group.ts";
import { parquetTypeOf } from "./schema.ts";
import { surveyTypes } from "./survey.ts";

const GROUP_BYTES = 16 * 1024 * 1024;
const MAGIC = "PAR1";

export type GroupEncoding = (groups: AsyncIterable<Buffer>, types: StoredType[]) => AsyncIterable<EncodedGroup>;

/**
 * Returns the number of rows. `lines` gives them anew on each call, and need not keep their order unless `inOrder`. Without
 * `elsewhere` this thread encodes them too.
 */
export async function writeParquet(
  output: PlannedOutput,
  lines: (inOrder: boolean) => AsyncIterable<Buffer>,
  write: (data: Buffer | string) => Promise<void> | void,
  elsewhere?: GroupEncoding,
): Promise<number> {
  const types = await surveyTypes(output, lines(false));
  const encodeHere: GroupEncoding = async function* (groups) {
    const encode = groupEncoder(output, types);
    for await (const group of groups) yield encode(group);
  };
  const groups: RowGroup[] = [];
  let offset = BigInt(MAGIC.length);
  await write(MAGIC);
  for await (const { data, chunks } of (elsewhere ?? encodeHere)(groupsOf(lines(true), output), types)) {
    await write(Buffer.from(data.buffer, data.byteOffset, data.length));
    groups.push(placed(chunks, offset));
    offset += BigInt(data.length);
  }
  const schema = output.columns.map(
    ([name], column): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...parquetTypeOf(types[column]).element }),
  );
  const rows = groups.reduce((sum, group) => sum + group.num_rows, 0n);
  const footer = new ByteWriter();
  const root = { name: "root", num_children: schema.length };
  writeMetadata(footer, {
    version: 2,
    created_by: "millrace",
    schema: [root, ...schema],
    num_rows: rows,
    row_groups: groups,
    metadata_length: 0,
  });
  await write(Buffer.concat([footer.getBytes(), Buffer.from(MAGIC)]));
  return Number(rows);
}

function placed(chunks: EncodedGroup["chunks"], offset: bigint): RowGroup {
  const columns = chunks.map(({ dictionary_page_offset: dictionary, data_page_offset: data, ...rest }) => ({
    file_offset: offset + (dictionary ?? data),
    meta_data: {
      ...rest,
      dictionary_page_offset: dictionary === undefined ? undefined : offset + dictionary,
      data_page_offset: offset + data,
    },
  }));
  const size = chunks.reduce((sum, chunk) => sum + chunk.total_uncompressed_size, 0n);
  return { columns, total_byte_size: size, num_rows: chunks[0].num_values };
}

/** A group ends by its rows' cells alone, so the bytes do not depend on splits or reducers. Each is valid until the next. */
async function* groupsOf(pieces: AsyncIterable<Buffer>, output: PlannedOutput): AsyncGenerator<Buffer> {
  const group = new LineBuffer(0);
  const mostRows = groupRowsOf(output);
  let [rows, bytes] = [0, 0];
  /** Takes lines up to the end of the group, and returns where it stopped. */
  const fill = (lines: Buffer, from: number) => {
    let at = from;
    for (; at < lines.length && rows < mostRows && bytes < GROUP_BYTES; rows++) {
      for (let fields = 0; fields < output.sortFields && lines[at] !== 10; ) if (lines[at++] === 9) fields++;
      const end = lines.indexOf(10, at) + 1;
      bytes += end - at;
      at = end;
    }
    group.reserve(at - from);
    group.at += lines.copy(group.bytes, group.at, from, at);
    return at;
  };
  for await (const lines of pieces) {
    for (let at = fill(lines, 0); at < lines.length; at = fill(lines, at)) {
      yield group.bytes.subarray(0, group.at);
      rows = bytes = group.at = 0;
    }
  }
  if (rows > 0) yield group.bytes.subarray(0, group.at);
}
