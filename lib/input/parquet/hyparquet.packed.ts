import { parquetMetadata, parquetSchema } from "hyparquet";
import { assembleLists, assembleNested } from "hyparquet/src/assemble.js";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS, parseFloat16 } from "hyparquet/src/convert.js";
import { readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getTreePath } from "hyparquet/src/schema.js";

export default () => ({
  parquetMetadata,
  parquetSchema,
  assembleLists,
  assembleNested,
  parquetHeader,
  readPage,
  convert,
  DEFAULT_PARSERS,
  parseFloat16,
  readDataPage,
  readDataPageV2,
  getMaxDefinitionLevel,
  getTreePath,
});
