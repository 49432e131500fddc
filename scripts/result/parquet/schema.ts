// Each stored type as Parquet has it: its entry in the schema, and the physical value of its text.

import { scaledInteger } from "../../../lib/values/decimal.ts";
import { binaryOf, UNIT_PLACES } from "../../../lib/values/stored-text.ts";
import type { StoredType } from "../../../lib/values/stored-types.ts";
import type { SchemaElement } from "./metadata.ts";

export interface ParquetType {
  element: Omit<SchemaElement, "name">;
  /** Undefined if the text is no value of the type. */
  physicalOf(text: string): number | bigint | Uint8Array | undefined;
  /** For an integer or a decimal: its places, and the size that no value reaches, in units of the last. */
  digits?: { places: number; least: number; limit: number };
}

const UNITS = { ms: "MILLIS", us: "MICROS", ns: "NANOS" } as const;
const ENDLESS: Record<string, bigint> = { infinity: 1n, "-infinity": -1n };

const floatOf = (text: string) => (text === "NaN" || !Number.isNaN(Number(text)) ? Number(text) : undefined);

const SIMPLE: Record<string, ParquetType> = {
  string: { element: { type: "BYTE_ARRAY", converted_type: "UTF8" }, physicalOf: (text) => Buffer.from(text) },
  json: { element: { type: "BYTE_ARRAY", converted_type: "JSON" }, physicalOf: (text) => Buffer.from(text) },
  binary: { element: { type: "BYTE_ARRAY" }, physicalOf: binaryOf },
  boolean: {
    element: { type: "BOOLEAN" },
    physicalOf: (text) => (text === "true" ? 1 : text === "false" ? 0 : undefined),
  },
  float: { element: { type: "FLOAT" }, physicalOf: floatOf },
  double: { element: { type: "DOUBLE" }, physicalOf: floatOf },
  date: {
    element: { type: "INT32", converted_type: "DATE" },
    physicalOf: (text) => (Object.hasOwn(ENDLESS, text) ? Number(ENDLESS[text]) * 0x7fffffff : daysOf(text)),
  },
  uuid: {
    element: { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, logical_type: { type: "UUID" } },
    physicalOf: (text) => (/^(-?[\da-f]){32}$/i.test(text) ? Buffer.from(text.replaceAll("-", ""), "hex") : undefined),
  },
  interval: {
    element: { type: "FIXED_LEN_BYTE_ARRAY", type_length: 12, converted_type: "INTERVAL" },
    physicalOf(text) {
      const [all, months, days, seconds] = (/^P(\d+)M(\d+)DT([\d.]+)S$/.exec(text) ?? []).map(Number);
      return all === undefined
        ? undefined
        : new Uint8Array(Uint32Array.of(months, days, Math.round(seconds * 1000)).buffer);
    },
  },
};

export function parquetTypeOf(stored: StoredType): ParquetType {
  const [kind, first, second] = stored.split(/[(,)]/);
  if (kind === "decimal") return decimalType(Number(first), Number(second));
  if (kind.startsWith("time"))
    return timeType(kind.startsWith("timestamp"), kind.endsWith("tz"), first as keyof typeof UNITS);
  return SIMPLE[kind] ?? integerType(Number(kind.replace(/\D+/, "")), kind.startsWith("int"));
}

/** The text in units of the last of so many places. Undefined if it has more. */
function unitsOf(text: string, places: number): bigint | undefined {
  if (!/^[-+]?(?=\.?\d)\d*(\.\d*)?(e[-+]?\d\d?)?$/.test(text)) return undefined;
  const [units, own] = scaledInteger(text.replace(/^([-+]?)\./, "$10."));
  const scale = 10n ** BigInt(Math.abs(places - own));
  return own <= places ? units * scale : units % scale === 0n ? units / scale : undefined;
}

function scaledType(element: ParquetType["element"], places: number, least: bigint, limit: bigint): ParquetType {
  const physicalOf = (text: string) => {
    const units = unitsOf(text, places);
    if (units === undefined || units < least || units >= limit) return undefined;
    const length = element.type_length;
    return length
      ? Buffer.from(
          BigInt.asUintN(8 * length, units)
            .toString(16)
            .padStart(2 * length, "0"),
          "hex",
        )
      : units;
  };
  return { element, physicalOf, digits: { places, least: Number(least), limit: Number(limit) } };
}

function integerType(bits: number, isSigned: boolean): ParquetType {
  const name = `${isSigned ? "" : "U"}INT_${bits}` as SchemaElement["converted_type"];
  const element = {
    type: bits === 64 ? "INT64" : "INT32",
    converted_type: isSigned && bits >= 32 ? undefined : name,
  } as const;
  const limit = 1n << BigInt(isSigned ? bits - 1 : bits);
  return scaledType(element, 0, isSigned ? -limit : 0n, limit);
}

function decimalType(precision: number, scale: number): ParquetType {
  const type = precision <= 9 ? "INT32" : precision <= 18 ? "INT64" : "FIXED_LEN_BYTE_ARRAY";
  const length = precision <= 18 ? undefined : precision <= 38 ? 16 : 32;
  const limit = 10n ** BigInt(precision);
  return scaledType(
    { type, type_length: length, converted_type: "DECIMAL", precision, scale },
    scale,
    1n - limit,
    limit,
  );
}

function daysOf(text: string): number | undefined {
  const days = /^([-+]\d\d)?\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / 86_400_000 : Number.NaN;
  return Number.isNaN(days) ? undefined : days;
}

function timeType(hasDate: boolean, isAdjustedToUTC: boolean, unit: keyof typeof UNITS): ParquetType {
  const places = UNIT_PLACES[unit];
  const logical = { type: hasDate ? "TIMESTAMP" : "TIME", isAdjustedToUTC, unit: UNITS[unit] } as const;
  // Readers that know only the older annotations then still see a time.
  const older = unit === "ns" ? undefined : (`${logical.type}_${UNITS[unit]}` as const);
  const perSecond = 10n ** BigInt(places);
  const physicalOf = (text: string) => {
    if (hasDate && Object.hasOwn(ENDLESS, text)) return ENDLESS[text] * 0x7fffffffffffffffn;
    const [, day, hours, minutes, seconds, fraction = ""] =
      /^(?:(.+)T)?(\d\d):(\d\d):(\d\d)(?:\.(\d+?)0*)?Z?$/.exec(text) ?? [];
    const days = hasDate ? daysOf(day ?? "") : 0;
    if (hours === undefined || days === undefined || fraction.length > places) return undefined;
    const whole = days * 86400 + Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
    const units = BigInt(whole) * perSecond + BigInt(fraction.padEnd(places, "0"));
    return BigInt.asIntN(64, units) === units ? units : undefined;
  };
  const type = !hasDate && unit === "ms" ? "INT32" : "INT64";
  return { element: { type, converted_type: older, logical_type: logical }, physicalOf };
}
