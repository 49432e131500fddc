// A JavaScript number stands for the shortest decimal that it prints as: 0.1 is one tenth, not the nearest binary
// fraction.

import { wrongValue } from "./misuse.ts";

/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

export function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  const remedy = typeof value === "string" ? "Convert it with Number()." : "Check its source, or leave such rows out.";
  throw wrongValue("Expected a number", value, remedy);
}

/** The same as `String`. For up to six places, as coordinates have, formatting two whole numbers is far quicker. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  const millionths = Math.round(size * 1e6);
  if (size >= 2000 || Number.isInteger(value) || millionths / 1e6 !== size) return String(value);
  let fraction = 1e6 + ((millionths | 0) % 1e6);
  while (fraction % 10 === 0) fraction = (fraction / 10) | 0;
  return `${value < 0 ? "-" : ""}${size | 0}.${String(fraction).slice(1)}`;
}

/** A number's digits with no exponent: 1e-7 is `0.0000001`. */
export function plainDecimal(value: number | bigint): string {
  const text = typeof value === "number" ? formatNumber(value) : String(value);
  if (!text.includes("e")) return text;
  const [units, places] = scaledInteger(text);
  return formatScaled(units, places);
}

/** Decimal text as a whole number of units and the count of decimal places: `1.25` is [125n, 2]. */
export function scaledInteger(text: string): [units: bigint, places: number] {
  const [mantissa, exponent = "0"] = text.split("e");
  const point = mantissa.indexOf(".");
  const units = BigInt(mantissa.replace(".", ""));
  const places = (point < 0 ? 0 : mantissa.length - point - 1) - Number(exponent);
  return places < 0 ? [units * 10n ** BigInt(-places), 0] : [units, places];
}

/** The same as `formatScaled`, for a safe integer. */
export function formatUnits(units: number, places: number): string {
  if (places === 0 || places > 15) return formatScaled(BigInt(units), places);
  const scale = POWERS_OF_TEN[places];
  const whole = Math.floor(Math.abs(units) / scale);
  // The leading 1 keeps the fraction's zeros.
  return `${units < 0 ? "-" : ""}${formatWhole(whole)}.${formatWhole(Math.abs(units) - whole * scale + scale).slice(1)}`;
}

/** V8 formats an integer far more quickly when it knows that it is one. */
function formatWhole(value: number): string {
  return value < 2 ** 30 ? `${value | 0}` : `${value}`;
}

export function formatScaled(units: bigint, places: number): string {
  const digits = String(units < 0n ? -units : units).padStart(places + 1, "0");
  const whole = digits.slice(0, digits.length - places);
  return (units < 0n ? "-" : "") + (places === 0 ? whole : `${whole}.${digits.slice(-places)}`);
}

/** Whether a JSON number is unchanged by being read as a double and printed again. */
export function survivesAsDouble(text: string): boolean {
  if (text.length <= 15 && !/e/i.test(text)) return true;
  const value = Number(text);
  if (!Number.isFinite(value) || (value === 0 && /^[^eE1-9]*[1-9]/.test(text))) return false;
  return significantDigits(text) === significantDigits(String(value));
}

function significantDigits(text: string): string {
  const digits = text.split(/e/i, 1)[0].replace(".", "").replace(/^-?0*/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

/**
 * Digits with an optional minus and decimal mark, or NaN. Up to 15 significant digits and 22 places both sides
 * of the division are exact, so the result is correctly rounded and equals `Number`.
 */
export function plainNumber(bytes: Uint8Array, start: number, end: number, decimal: number): number {
  const negative = bytes[start] === 45;
  const first = negative ? start + 1 : start;
  let digits = 0;
  let point = -1;
  for (let i = first; i < end; i++) {
    const digit = bytes[i] - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[i] === decimal && point < 0) point = i;
    else return Number.NaN;
  }
  const places = point < 0 ? 0 : end - point - 1;
  if (end - first <= (point < 0 ? 0 : 1) || digits >= 1e15 || places > 22) return Number.NaN;
  return (negative ? -digits : digits) / POWERS_OF_TEN[places];
}
