// A row group, a few rows at a time. hyparquet's own reader builds all of a group's nested lists at
// once, which for a million polygons is gigabytes, so this drives its page decoders directly.

import type { ColumnMetaData, RowGroup, SchemaTree } from "hyparquet";
import { assembleLists, assembleNested } from "hyparquet/src/assemble.js";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, convertWithDictionary, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getTreePath } from "hyparquet/src/schema.js";
import type { ColumnDecoder, DataPage, DecodedArray } from "hyparquet/src/types.js";
import { compressors } from "hyparquet-compressors";

/** Values, at any depth, that are put together into rows at a time. */
const STRETCH = 4096;

const BATCH_ROWS = 512;

/** The group's rows, with the named columns. `slice` reads the file. */
export function* groupRows(
  group: RowGroup,
  names: readonly string[],
  schema: SchemaTree,
  slice: (start: number, end: number) => ArrayBuffer,
): Generator<Record<string, unknown>> {
  const leaves = group.columns.flatMap(({ meta_data: leaf }) => {
    if (leaf === undefined || !names.includes(leaf.path_in_schema[0])) return [];
    const start = Number(leaf.dictionary_page_offset || leaf.data_page_offset);
    const chunk = slice(start, start + Number(leaf.total_compressed_size));
    return [{ path: leaf.path_in_schema.join("."), rows: leafRows(chunk, leaf, schema) }];
  });
  for (let left = Number(group.num_rows); left > 0; left -= BATCH_ROWS) {
    const length = Math.min(left, BATCH_ROWS);
    const columns = new Map<string, DecodedArray>(
      leaves.map(({ path, rows }) => [path, Array.from({ length }, () => nextOf(rows))]),
    );
    for (const column of schema.children) {
      if (names.includes(column.element.name)) assembleNested(columns, column, DEFAULT_PARSERS);
    }
    for (let row = 0; row < length; row++)
      yield Object.fromEntries(names.map((name) => [name, columns.get(name)?.[row]]));
  }
}

function nextOf(rows: Iterator<unknown>): unknown {
  const { done, value } = rows.next();
  if (done) throw new Error("a column ends early");
  return value;
}

function* leafRows(chunk: ArrayBuffer, metadata: ColumnMetaData, schema: SchemaTree): Generator<unknown> {
  const pathInSchema = metadata.path_in_schema;
  const schemaPath = getTreePath(schema, pathInSchema);
  const { element } = schemaPath[schemaPath.length - 1];
  const decoder: ColumnDecoder = {
    ...metadata,
    pathInSchema,
    schemaPath,
    element,
    compressors,
    parsers: DEFAULT_PARSERS,
  };
  const defined = getMaxDefinitionLevel(schemaPath);
  const rows: unknown[] = [];

  for (const { definitionLevels, repetitionLevels, dataPage: values } of pagesOf(chunk, decoder)) {
    const count = definitionLevels?.length || repetitionLevels.length || values.length;
    for (let start = 0, used = 0; start < count; ) {
      let end = Math.min(start + STRETCH, count);
      while (repetitionLevels[end] > 0) end++;
      const levels = definitionLevels?.length
        ? definitionLevels.slice(start, end)
        : new Array(end - start).fill(defined);
      const present: unknown[] = [];
      for (const level of levels) if (level === defined) present.push(plain(values[used++]));
      assembleLists(rows, levels, repetitionLevels.slice(start, end), present, schemaPath);
      // The last row may go on in the next page.
      yield* rows.splice(0, rows.length - 1);
      start = end;
    }
  }
  yield* rows;
}

function plain(value: unknown): unknown {
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function* pagesOf(chunk: ArrayBuffer, decoder: ColumnDecoder): Generator<DataPage> {
  const reader = { view: new DataView(chunk), offset: 0 };
  let dictionary: DecodedArray | undefined;
  while (reader.offset < chunk.byteLength - 1) {
    const header = parquetHeader(reader);
    const encoding = (header.data_page_header ?? header.data_page_header_v2)?.encoding;
    if (encoding === undefined) {
      const { data = [] } = readPage(reader, header, decoder, undefined, undefined, 0);
      dictionary = Array.from(convert(data, decoder), plain);
      continue;
    }
    const stored = new Uint8Array(chunk, reader.offset, header.compressed_page_size);
    reader.offset += stored.length;
    const unpacked = () => decompressPage(stored, header.uncompressed_page_size, decoder.codec, decoder.compressors);
    const page = header.data_page_header
      ? readDataPage(unpacked(), header.data_page_header, decoder)
      : readDataPageV2(stored, header, decoder);
    yield { ...page, dataPage: convertWithDictionary(page.dataPage, dictionary, encoding, decoder) };
  }
}
