// Reads any column with hyparquet: one that is nested, or has a rare encoding. The library's own reader builds all of a
// row group's lists at once, which for a million polygons is gigabytes, so this drives its page decoders directly.

import type { ColumnMetaData, DecodedArray, SchemaTree } from "hyparquet";
import type { ColumnDecoder, DataPage } from "hyparquet/src/types.js";
import { BATCH_ROWS } from "../batch/batch.ts";
import { blockDecoder } from "../bytes/blocks.ts";
import type { ColumnCursor, ValueList } from "./column-cursor.ts";
import hyparquet from "./hyparquet.packed.ts";
import { bytesAt, pagesOf, type ReadAt } from "./pages.ts";
import { logicalTypeOf, type Physical, variantParsers } from "./values.ts";

/** Values, at any depth, that are put together into rows at a time. */
const STRETCH = 4096;
const MOST_ROWS = 512;

export class LibraryColumn implements ColumnCursor {
  readonly ids = new Int32Array(BATCH_ROWS);
  values: ValueList = listOf([]);
  private readonly leaves: { path: string; rows: Iterator<unknown> }[];
  private readonly parsers = variantParsers();

  constructor(
    private readonly column: SchemaTree,
    schema: SchemaTree,
    chunks: readonly ColumnMetaData[],
    read: ReadAt,
  ) {
    this.leaves = chunks.map((chunk) => ({
      path: chunk.path_in_schema.join("."),
      rows: leafRows(read, chunk, schema),
    }));
  }

  available(): number {
    return MOST_ROWS;
  }

  read(length: number): void {
    const columns = new Map<string, DecodedArray>(
      this.leaves.map(({ path, rows }) => [path, Array.from({ length }, () => nextOf(rows))]),
    );
    hyparquet().assembleNested(columns, this.column, this.parsers);
    const values = columns.get(this.column.element.name) as unknown[];
    for (let row = 0; row < length; row++) this.ids[row] = (values[row] ?? null) === null ? -1 : row;
    this.values = listOf(values);
  }

  close(): void {}
}

function listOf(values: readonly unknown[]): ValueList {
  return { length: values.length, isDictionary: false, at: (id) => values[id] };
}

function nextOf(rows: Iterator<unknown>): unknown {
  const { done, value } = rows.next();
  if (done) throw new Error("it ends early");
  return value;
}

function* leafRows(read: ReadAt, chunk: ColumnMetaData, schema: SchemaTree): Generator<unknown> {
  const { getTreePath, getMaxDefinitionLevel, assembleLists } = hyparquet();
  const schemaPath = getTreePath(schema, chunk.path_in_schema);
  const defined = getMaxDefinitionLevel(schemaPath);
  const rows: unknown[] = [];
  for (const { definitionLevels, repetitionLevels, valueAt, count } of decodedPages(read, chunk, schemaPath)) {
    for (let start = 0, used = 0; start < count; ) {
      let end = Math.min(start + STRETCH, count);
      while (repetitionLevels[end] > 0) end++;
      const levels = definitionLevels?.length
        ? definitionLevels.slice(start, end)
        : new Array(end - start).fill(defined);
      const present: unknown[] = [];
      for (const level of levels) if (level === defined) present.push(valueAt(used++));
      assembleLists(rows, levels, repetitionLevels.slice(start, end), present, schemaPath);
      // The last row may go on in the next page.
      yield* rows.splice(0, rows.length - 1);
      start = end;
    }
  }
  yield* rows;
}

type DecodedPage = DataPage & { count: number; valueAt(index: number): unknown };

function* decodedPages(read: ReadAt, chunk: ColumnMetaData, schemaPath: SchemaTree[]): Generator<DecodedPage> {
  const { readPage, readDataPage, readDataPageV2, convert } = hyparquet();
  const { element } = schemaPath[schemaPath.length - 1];
  const unpack = blockDecoder(chunk.codec);
  const compressors = { [chunk.codec]: unpack };
  const decoder: ColumnDecoder = {
    ...chunk,
    pathInSchema: chunk.path_in_schema,
    schemaPath,
    element,
    compressors,
    parsers: variantParsers(),
  };
  const isVariant = schemaPath.some((above) => above.element.logical_type?.type === "VARIANT");
  const { logical } = logicalTypeOf(element);
  const readerOf = (stored: DecodedArray): DecodedPage["valueAt"] => {
    const converted = isVariant ? convert(stored, decoder) : undefined;
    return (index) => (converted ? converted[index] : logical(stored[index] as Physical));
  };
  let dictionary: unknown[] = [];
  for (const { header, start, end } of pagesOf(read, chunk)) {
    const stored = bytesAt(read, start, end);
    const { encoding, num_values: count = 0 } = header.data_page_header ?? header.data_page_header_v2 ?? {};
    if (encoding === undefined) {
      const reader = { view: new DataView(stored.buffer), offset: 0 };
      const entries = readPage(reader, header, decoder, undefined, undefined, 0).data ?? [];
      const entryAt = readerOf(entries);
      dictionary = Array.from(entries as ArrayLike<unknown>, (_, index) => entryAt(index));
      continue;
    }
    // DuckDB gives the first of a UINTEGER's deltas 33 bits, of which hyparquet would drop one in silence.
    const isWidened = encoding === "DELTA_BINARY_PACKED" && chunk.type === "INT32";
    const wide: ColumnDecoder = isWidened ? { ...decoder, type: "INT64" } : decoder;
    const page = header.data_page_header
      ? readDataPage(unpack(stored, header.uncompressed_page_size), header.data_page_header, wide)
      : readDataPageV2(stored, header, wide);
    if (isWidened)
      page.dataPage = Int32Array.from(page.dataPage as BigInt64Array, (value) => Number(BigInt.asIntN(32, value)));
    const isIndexed = encoding.endsWith("_DICTIONARY");
    yield {
      ...page,
      count,
      valueAt: isIndexed ? (index) => dictionary[page.dataPage[index]] : readerOf(page.dataPage),
    };
  }
}
