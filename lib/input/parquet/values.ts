// What Parquet's logical types mean to the reader. Numbers are exact, and dates and times are their ISO text.

import { isUtf8 } from "node:buffer";
import type { SchemaElement, SchemaTree } from "hyparquet";
import { formatScaled } from "../../values/decimal.ts";
import {
  binaryText,
  dayText,
  intervalText,
  shortFloat,
  timestampText,
  timeText,
  UNIT_PLACES,
} from "../../values/stored-text.ts";
import type { StoredType } from "../../values/stored-types.ts";
import { Digits } from "../json/objects.ts";
import hyparquet from "./hyparquet.packed.ts";

/** A value as a page holds it. */
export type Physical = boolean | number | bigint | Uint8Array;

export interface LogicalType {
  stored: StoredType;
  /** The value that RowParser gets. */
  logical(physical: Physical): unknown;
  /** For a number: its decimal places. For a timestamp: those of its second. */
  places: number;
}

const UNITS = { MILLIS: "ms", MICROS: "us", NANOS: "ns" };

/** The days from the start of the Julian count to 1970. */
export const JULIAN_EPOCH = 2_440_588;

export function storedTypeOf({ element, children }: SchemaTree): StoredType {
  if (element.logical_type?.type === "VARIANT") return "any";
  return children.length > 0 || element.repetition_type === "REPEATED" ? "json" : logicalTypeOf(element).stored;
}

export function logicalTypeOf(element: SchemaElement): LogicalType {
  const { type, converted_type: older = "", logical_type: newer } = element;
  const name = newer?.type ?? older;
  const as = <P extends Physical>(stored: StoredType, logical: (physical: P) => unknown, places = 0) =>
    ({ stored, logical, places }) as LogicalType;
  if (name === "DECIMAL") {
    const { precision = 38, scale = 0 } = newer?.type === "DECIMAL" ? newer : element;
    return as(`decimal(${precision},${scale})`, (units) => new Digits(formatScaled(unitsOf(units), scale)), scale);
  }
  if (name.startsWith("TIME")) {
    const isNew = newer?.type === "TIME" || newer?.type === "TIMESTAMP";
    const unit = isNew ? UNITS[newer.unit] : older.endsWith("MILLIS") ? "ms" : "us";
    const [isUtc, places] = [isNew ? newer.isAdjustedToUTC : name.startsWith("TIMESTAMP"), UNIT_PLACES[unit]];
    const zoned = `${isUtc ? "tz" : ""}(${unit})`;
    return name.startsWith("TIMESTAMP")
      ? as(`timestamp${zoned}`, (units: bigint) => timestampText(units, places, isUtc), places)
      : as(`time${zoned}`, (units) => timeText(Number(units), places));
  }
  if (name === "DATE") return as("date", dayText);
  if (type === "INT32" || type === "INT64") {
    const bits = newer?.type === "INTEGER" ? newer.bitWidth : (/\d+/.exec(older) ?? /\d+/.exec(type));
    const isUnsigned = newer?.type === "INTEGER" ? !newer.isSigned : older.startsWith("UINT");
    return as(`${isUnsigned ? "u" : ""}int${bits}`, (value: number | bigint) => integerOf(value, isUnsigned));
  }
  if (type === "INT96") return as("timestamptz(us)", (value: bigint) => timestampText(nanosOf(value), 9, true), 9);
  if (type === "BOOLEAN" || type === "DOUBLE") return as(type.toLowerCase(), (value) => value);
  if (type === "FLOAT") return as("float", shortFloat);
  const { parseFloat16, DEFAULT_PARSERS } = hyparquet();
  if (name === "FLOAT16") return as("float", (bytes: Uint8Array) => shortFloat(parseFloat16(bytes) ?? 0));
  if (name === "UUID") return as("uuid", DEFAULT_PARSERS.uuidFromBytes);
  if (name === "GEOMETRY" || name === "GEOGRAPHY") return as("json", DEFAULT_PARSERS.geometryFromBytes);
  const ofBytes = (stored: StoredType, read: (bytes: Buffer) => string) =>
    as(stored, (bytes: Uint8Array) => read(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)));
  if (name === "INTERVAL")
    return ofBytes("interval", (bytes) =>
      intervalText(bytes.readUInt32LE(0), bytes.readUInt32LE(4), bytes.readUInt32LE(8)),
    );
  if (!["STRING", "UTF8", "ENUM", "JSON"].includes(name)) return ofBytes("binary", binaryText);
  return ofBytes(name === "JSON" ? "json" : "string", (bytes) =>
    isUtf8(bytes) ? bytes.toString() : binaryText(bytes),
  );
}

function integerOf(physical: number | bigint, isUnsigned: boolean): number | Digits {
  if (typeof physical === "number") return isUnsigned ? physical >>> 0 : physical;
  const value = isUnsigned ? BigInt.asUintN(64, physical) : physical;
  return Number.isSafeInteger(Number(value)) ? Number(value) : new Digits(String(value));
}

/** Bytes are two's complement, with the most significant first. */
function unitsOf(physical: Physical): bigint {
  if (!(physical instanceof Uint8Array)) return BigInt(physical);
  return BigInt.asIntN(8 * physical.length, BigInt(`0x0${Buffer.from(physical).toString("hex")}`));
}

/** INT96 is a Julian day above the nanoseconds of that day. */
function nanosOf(physical: bigint): bigint {
  return ((physical >> 64n) - BigInt(JULIAN_EPOCH)) * 86_400_000_000_000n + BigInt.asUintN(64, physical);
}

/** For what hyparquet converts itself, which is the values inside a VARIANT. */
export function variantParsers() {
  const { DEFAULT_PARSERS } = hyparquet();
  return {
    ...DEFAULT_PARSERS,
    timestampFromMilliseconds: (units: bigint) => timestampText(BigInt(units), 3, true),
    timestampFromMicroseconds: (units: bigint) => timestampText(BigInt(units), 6, true),
    timestampFromNanoseconds: (units: bigint) => timestampText(BigInt(units), 9, true),
    dateFromDays: dayText,
    jsonFromBytes: DEFAULT_PARSERS.stringFromBytes,
  };
}
