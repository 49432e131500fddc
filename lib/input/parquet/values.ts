// Parquet's stored values as the reader wants them: exact, and dates and times as their ISO text.

import type { SchemaElement } from "hyparquet";
import type { ColumnDecoder, DecodedArray } from "hyparquet/src/types.js";
import { formatScaled, survivesAsDouble } from "../../values/decimal.ts";
import { Digits } from "../json/objects.ts";
import hyparquet from "./hyparquet.packed.ts";

const { convert, DEFAULT_PARSERS } = hyparquet();

const NANOS = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };

function exact(text: string): number | Digits {
  return survivesAsDouble(text) ? Number(text) : new Digits(text);
}

/** To the millisecond, or further where there is more. */
function timestamp(nanos: bigint): string {
  const rest = ((nanos % NANOS.MILLIS) + NANOS.MILLIS) % NANOS.MILLIS;
  const date = new Date(Number((nanos - rest) / NANOS.MILLIS));
  if (Number.isNaN(date.getTime())) return nanos < 0n ? "-infinity" : "infinity";
  return `${date.toISOString().slice(0, -1)}${String(rest)
    .padStart(6, "0")
    .replace(/(000)+$/, "")}Z`;
}

export const PARSERS: typeof DEFAULT_PARSERS = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: (count) => timestamp(BigInt(count) * NANOS.MILLIS),
  timestampFromMicroseconds: (count) => timestamp(BigInt(count) * NANOS.MICROS),
  timestampFromNanoseconds: (count) => timestamp(BigInt(count)),
  dateFromDays: (days) => timestamp(BigInt(days) * 86_400_000n * NANOS.MILLIS).split("T")[0],
  jsonFromBytes: DEFAULT_PARSERS.stringFromBytes,
};

/** Two's complement, with the most significant byte first. */
function unitsOf(stored: number | bigint | Uint8Array): bigint {
  if (!(stored instanceof Uint8Array)) return BigInt(stored);
  return BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString("hex")}`));
}

/** The shortest decimal that a 32-bit float stands for: 0.1, where its double is 0.10000000149011612. */
function shortFloat(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

function converterOf(element: SchemaElement): ((stored: never) => unknown) | undefined {
  const { type, converted_type: older, logical_type: logical, scale = 0 } = element;
  if (older === "DECIMAL" || logical?.type === "DECIMAL") {
    const places = logical?.type === "DECIMAL" ? logical.scale : scale;
    return (stored: number | bigint | Uint8Array) => exact(formatScaled(unitsOf(stored), places));
  }
  if (logical?.type === "TIME" || older === "TIME_MILLIS" || older === "TIME_MICROS") {
    const unit = NANOS[logical?.type === "TIME" ? logical.unit : older === "TIME_MILLIS" ? "MILLIS" : "MICROS"];
    return (stored: number | bigint) =>
      timestamp(BigInt(stored) * unit)
        .slice(11, -1)
        .replace(/\.000$/, "");
  }
  return type === "FLOAT" ? shortFloat : undefined;
}

export function valuesOf(stored: DecodedArray, decoder: ColumnDecoder): unknown[] {
  const converter = converterOf(decoder.element);
  if (converter) return Array.from(stored as ArrayLike<unknown>, (value) => converter(value as never));
  return Array.from(convert(stored, decoder) as ArrayLike<unknown>, (value) => {
    if (typeof value !== "bigint") return value;
    return Number.isSafeInteger(Number(value)) ? Number(value) : new Digits(String(value));
  });
}
