// The text of Parquet's floats, times, intervals and bytes. stored-types.ts shows each spelling.

import { isUtf8 } from "node:buffer";
import { POWERS_OF_TEN } from "./decimal.ts";

/** How many places of a second each unit has. */
export const UNIT_PLACES: Record<string, number> = { ms: 3, us: 6, ns: 9 };

/** The shortest decimal that a 32-bit float stands for: 0.1, where its double is 0.10000000149011612. */
export function shortFloat(value: number): number {
  const size = Math.abs(value);
  // In this range the product below is exact, and far quicker than toPrecision.
  const whole = size >= 1e-4 && size < 1e6 ? Math.floor(Math.log10(size)) + 1 : undefined;
  for (let digits = 6; ; digits++) {
    const scale = POWERS_OF_TEN[digits - (whole ?? 0)];
    const short = whole === undefined ? Number(size.toPrecision(digits)) : Math.round(size * scale) / scale;
    if (digits === 9 || Math.fround(short) === size) return size === 0 ? value : Math.sign(value) * short;
  }
}

const lastDay = { number: Number.NaN, text: "" };

/** Databases store their infinite dates as the largest numbers, which are beyond any calendar. */
export function dayText(days: number): string {
  if (Math.abs(days) > 1e8) return days < 0 ? "-infinity" : "infinity";
  if (days !== lastDay.number)
    Object.assign(lastDay, { number: days, text: new Date(days * 86_400_000).toISOString().slice(0, -14) });
  return lastDay.text;
}

const twoDigits = (count: number) => (count < 10 ? `0${count}` : String(count));

/** `units` count from midnight, and a second has `places` of them. The fraction is cut in steps of `step` digits. */
function clockText(units: number, places: number, least: number, step: 1 | 3): string {
  const seconds = Math.floor(units / POWERS_OF_TEN[places]);
  let fraction = String(POWERS_OF_TEN[places] + units - seconds * POWERS_OF_TEN[places]).slice(1);
  while (fraction.length > least && fraction.endsWith("000".slice(-step))) fraction = fraction.slice(0, -step);
  const clock = `${twoDigits((seconds / 3600) | 0)}:${twoDigits(((seconds / 60) | 0) % 60)}:${twoDigits(seconds % 60)}`;
  return fraction === "" ? clock : `${clock}.${fraction}`;
}

export function timeText(units: number, places: number): string {
  return clockText(units, places, 0, 3);
}

/** A moment in UTC is written as JavaScript writes it, and one with no zone as SQL does. */
export function timestampText(units: bigint, places: number, isUtc: boolean): string {
  const perDay = BigInt(86400 * POWERS_OF_TEN[places]);
  const rest = ((units % perDay) + perDay) % perDay;
  const isEndless = units >= 0x7fffffffffffffffn || units <= -0x7fffffffffffffffn;
  const day = dayText(isEndless && places < 9 ? Number(units) : Number((units - rest) / perDay));
  if (day.endsWith("infinity")) return day;
  return isUtc ? `${day}T${clockText(Number(rest), places, 3, 3)}Z` : `${day}T${clockText(Number(rest), places, 0, 1)}`;
}

export function intervalText(months: number, days: number, milliseconds: number): string {
  return `P${months}M${days}DT${milliseconds / 1000}S`;
}

/** What would be lost or misread in text: control characters, blanks that a reader trims, and its words for null. */
const NO_PLAIN_TEXT = /[\0-\x08\x0b\x0c\x0e-\x1f]|\\x|^\s|\s$|^(NULL|\\N)$/;

/** Older writers store text as plain bytes, so text stays text. Different bytes always give different texts. */
export function binaryText(bytes: Buffer): string {
  const text = isUtf8(bytes) ? bytes.toString() : undefined;
  if (text !== undefined && !NO_PLAIN_TEXT.test(text)) return text;
  const escaped = (byte: string) => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return bytes.toString("latin1").replace(/[^!-[\]-~]|^N(?=ULL$)/g, escaped);
}

export function binaryOf(text: string): Buffer {
  if (!text.includes("\\x")) return Buffer.from(text);
  return Buffer.from(
    text.replace(/\\x([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
    "latin1",
  );
}
