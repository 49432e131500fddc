// A row group, a few rows at a time. hyparquet's own reader builds all of a group's nested lists at
// once, which for a million polygons is gigabytes, so this drives its page decoders directly.

import type { ColumnMetaData, RowGroup, SchemaTree } from "hyparquet";
import type { ColumnDecoder, DataPage, DecodedArray, PageHeader } from "hyparquet/src/types.js";
import hyparquet from "./hyparquet.packed.ts";
import { PARSERS, valuesOf } from "./values.ts";

const {
  assembleLists,
  assembleNested,
  parquetHeader,
  readPage,
  decompressPage,
  readDataPage,
  readDataPageV2,
  getMaxDefinitionLevel,
  getTreePath,
  compressors,
} = hyparquet();

/** Values, at any depth, that are put together into rows at a time. */
const STRETCH = 4096;

const BATCH_ROWS = 512;

/** Where a column's pages lie. */
interface Chunk {
  slice(start: number, end: number): ArrayBuffer;
  start: number;
  end: number;
}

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
    const chunk: Chunk = { slice, start, end: start + Number(leaf.total_compressed_size) };
    return [{ path: leaf.path_in_schema.join("."), rows: leafRows(chunk, leaf, schema) }];
  });
  for (let left = Number(group.num_rows); left > 0; left -= BATCH_ROWS) {
    const length = Math.min(left, BATCH_ROWS);
    const columns = new Map<string, DecodedArray>(
      leaves.map(({ path, rows }) => [path, Array.from({ length }, () => nextOf(rows))]),
    );
    for (const column of schema.children) {
      if (names.includes(column.element.name)) assembleNested(columns, column, PARSERS);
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

function* leafRows(chunk: Chunk, metadata: ColumnMetaData, schema: SchemaTree): Generator<unknown> {
  const pathInSchema = metadata.path_in_schema;
  const schemaPath = getTreePath(schema, pathInSchema);
  const { element } = schemaPath[schemaPath.length - 1];
  const decoder: ColumnDecoder = {
    ...metadata,
    pathInSchema,
    schemaPath,
    element,
    compressors,
    parsers: PARSERS,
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
      for (const level of levels) if (level === defined) present.push(values[used++]);
      assembleLists(rows, levels, repetitionLevels.slice(start, end), present, schemaPath);
      // The last row may go on in the next page.
      yield* rows.splice(0, rows.length - 1);
      start = end;
    }
  }
  yield* rows;
}

/** A page's header does not say how long it is, and statistics can make it long. */
function headerAt({ slice, end }: Chunk, start: number, room = 4096): [header: PageHeader, end: number] {
  const reader = { view: new DataView(slice(start, Math.min(start + room, end))), offset: 0 };
  try {
    const header = parquetHeader(reader);
    if (reader.offset < room) return [header, start + reader.offset];
  } catch (error) {
    if (start + room >= end) throw error;
  }
  return headerAt({ slice, start, end }, start, 16 * room);
}

function* pagesOf(chunk: Chunk, decoder: ColumnDecoder): Generator<DataPage> {
  let dictionary: unknown[] = [];
  for (let at = chunk.start; at < chunk.end - 1; ) {
    const [header, start] = headerAt(chunk, at);
    at = start + header.compressed_page_size;
    const stored = new Uint8Array(chunk.slice(start, at));
    const encoding = (header.data_page_header ?? header.data_page_header_v2)?.encoding;
    if (encoding === undefined) {
      const reader = { view: new DataView(stored.buffer), offset: 0 };
      dictionary = valuesOf(readPage(reader, header, decoder, undefined, undefined, 0).data ?? [], decoder);
      continue;
    }
    const unpacked = () => decompressPage(stored, header.uncompressed_page_size, decoder.codec, decoder.compressors);
    const page = header.data_page_header
      ? readDataPage(unpacked(), header.data_page_header, decoder)
      : readDataPageV2(stored, header, decoder);
    const dataPage = encoding.endsWith("_DICTIONARY")
      ? Array.from(page.dataPage as ArrayLike<number>, (index) => dictionary[index])
      : valuesOf(page.dataPage, decoder);
    yield { ...page, dataPage };
  }
}
