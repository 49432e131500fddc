import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { decompress as decompressZstd } from "fzstd";
import type { Compressors } from "hyparquet";
import { parquetMetadataAsync, parquetSchema } from "hyparquet";
import { assembleLists, assembleNested } from "hyparquet/src/assemble.js";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getTreePath } from "hyparquet/src/schema.js";
import { decompressLz4, decompressLz4Raw } from "hyparquet-compressors/src/lz4.js";
import { snappyUncompressor } from "hysnappy";
import { avoidsWebAssembly } from "../../protocol/environment.ts";

// The ready-made table of hyparquet-compressors starts WebAssembly as it loads. Without this entry hyparquet has a plain Snappy.
const compressors: Compressors = {
  SNAPPY: avoidsWebAssembly ? undefined : snappyUncompressor(),
  GZIP: (input) => alone(gunzipSync(input)),
  BROTLI: (input) => alone(brotliDecompressSync(input)),
  ZSTD: (input) => decompressZstd(input),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

/** hyparquet makes typed views of a page, which a slice of Node's pool would misalign. */
function alone(bytes: Buffer): Uint8Array {
  return new Uint8Array(bytes);
}

export default () => ({
  parquetMetadataAsync,
  parquetSchema,
  assembleLists,
  assembleNested,
  parquetHeader,
  readPage,
  convert,
  DEFAULT_PARSERS,
  decompressPage,
  readDataPage,
  readDataPageV2,
  getMaxDefinitionLevel,
  getTreePath,
  compressors,
});
