import { parquetMetadataAsync, parquetSchema } from "hyparquet";
import { assembleLists, assembleNested } from "hyparquet/src/assemble.js";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getTreePath } from "hyparquet/src/schema.js";
import { compressors } from "hyparquet-compressors";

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
