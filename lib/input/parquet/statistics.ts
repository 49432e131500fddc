import { isNumberType } from "../../values/stored-types.ts";
import { Digits } from "../json/objects.ts";
import { directKind, type RowParser } from "../rows/row-parser.ts";
import { isMoment } from "./decoders.ts";
import type { Group, ParquetFile } from "./parquet.ts";
import { logicalTypeOf, type Physical } from "./values.ts";

/** Whether a row group's statistics show that the table's `between` drops every one of its rows. */
export function isOutOfRange(file: ParquetFile, { chunks }: Group, parser: RowParser): boolean {
  const { range } = parser.table;
  const [column] = parser.bound;
  if (range === undefined || column.index < 0 || parser.flags.missing?.length) return false;
  const stored = file.types[column.index];
  // Only these are read in the order in which they are stored.
  const keepsOrder = isMoment(column)
    ? /^(date|timestamp)/.test(stored)
    : directKind(column) === "number" && isNumberType(stored);
  // A null is no more out of range than NaN is, and statistics do not count NaN.
  if (!keepsOrder || (column.optional && /float|double/.test(stored))) return false;
  const { statistics = {}, type } = chunks.find(({ path_in_schema: [root] }) => root === column.name) ?? {};
  if (statistics.null_count !== 0n || type === "INT96" || type === "BYTE_ARRAY") return false;
  const { logical } = logicalTypeOf(file.schema.children[column.index].element);
  // hyparquet has turned a decimal into the nearest double, which is what the column would be.
  const read = (bound: unknown) => {
    if (typeof bound !== "number" && typeof bound !== "bigint") return Number.NaN;
    if (stored.startsWith("decimal"))
      return typeof bound === "number" && String(bound).length <= 15 ? bound : Number.NaN;
    const value = type === "FIXED_LEN_BYTE_ARRAY" ? undefined : logical(bound as Physical);
    return value instanceof Digits ? Number.NaN : (parser.valueIfSound(column, value) ?? Number.NaN);
  };
  const [least, most] = [statistics.min_value, statistics.max_value].map((bound) => Number(read(bound)));
  return least <= most && (most < range.low || least > range.high);
}
