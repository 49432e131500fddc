// Hadoop's key specifications, such as `-k2,2nr -k1.3`. Keys hold one byte a character (Latin-1).

import { sortable } from "../../../lib/lines/codec/sortable.ts";
import { hashBytes } from "../../../lib/lines/sort/partition.ts";

export interface KeySpec {
  /** Fields and characters count from 1. An end of 0 is the end of the key, or of the field. */
  start: [field: number, character: number];
  end: [field: number, character: number];
  numeric: boolean;
  reverse: boolean;
}

const KEY = /^-k(\d+)(?:\.(\d+))?([nr]*)(?:,(\d+)(?:\.(\d+))?([nr]*))?$/;
const GENERAL = /^-(n|r|nr)$/;

/** A bare `-n` or `-r` holds for each `-k` that has no letter of its own, or with no `-k` for the whole key. Hadoop passes over other words. */
export function parseKeySpecs(options: string, onIgnored: (word: string) => void): KeySpec[] {
  const words = options.replace(/(?<=^|\s)-k\s+/g, "-k").match(/\S+/g) ?? [];
  for (const word of words) if (!word.startsWith("-k") && !GENERAL.test(word)) onIgnored(word);
  const general = words.filter((word) => GENERAL.test(word)).join("");
  const keys = words.filter((word) => word.startsWith("-k"));
  return (keys.length === 0 && options !== "" ? ["-k1"] : keys).map((word) => {
    const [, field, character = "1", early = "", endField = "0", endCharacter = "0", late = ""] = KEY.exec(word) ?? [];
    if (field === undefined) throw new Error(`Hadoop takes a key as -kF[.C][n][r][,F[.C][n][r]], not as ${word}`);
    const letters = early + late || general;
    return {
      start: [Number(field), Number(character)],
      end: [Number(endField), Number(endCharacter)],
      numeric: letters.includes("n"),
      reverse: letters.includes("r"),
    };
  });
}

/** What each specification picks from a key; undefined where it starts beyond the key's end. */
function picked(key: string, specs: readonly KeySpec[], separator: string): (string | undefined)[] {
  // Hadoop measures a field from the second byte of the separator before it, so with a longer one its fields drift.
  const drift = separator.length - 1;
  const starts = [0];
  for (let at = key.indexOf(separator); at >= 0; at = key.indexOf(separator, at + 1))
    starts.push(at + 1 + drift * starts.length);
  return specs.map(({ start: [field, character], end: [endField, endCharacter] }) => {
    const from = (starts[field - 1] ?? key.length) + character - 1;
    if (from >= key.length) return undefined;
    if (endField === 0 || endField > starts.length) return key.slice(from);
    return key.slice(
      from,
      endCharacter > 0 ? starts[endField - 1] + endCharacter : (starts[endField] ?? Infinity) - separator.length,
    );
  });
}

/** KeyFieldBasedPartitioner's hash. With no specification it is Java's hash of the key as a string. */
export function fieldHash(key: string, specs: readonly KeySpec[], separator: string): number {
  if (specs.length > 0) return hashBytes(picked(key, specs, separator).join(""), 0);
  const text = Buffer.from(key, "latin1").toString();
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}

/** Text with no tab whose byte order is KeyFieldBasedComparator's order, or with no specification the keys' own. */
export function sortKey(key: string, specs: readonly KeySpec[], separator: string): string {
  if (specs.length === 0) return hex(key);
  const parts = picked(key, specs, separator).map((text, index) => {
    const ascending = text === undefined ? "0" : `1${specs[index].numeric ? leadingNumber(text) : hex(text)}`;
    return specs[index].reverse ? reversed(ascending) : ascending;
  });
  return parts.join("\x1f");
}

function hex(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString("hex");
}

/** Hadoop reads a minus, digits and a fraction, and takes text with none of those for zero. */
function leadingNumber(text: string): string {
  const [, minus, whole = "", fraction = ""] = /^(-?)0*(\d*)(?:\.(\d*[1-9])?)?/.exec(text) ?? [];
  const size = sortable(whole || "0") + fraction;
  return minus && size !== "a0" ? `n${reversed(size)}` : `p${size}`;
}

/** Mirrors printable ASCII. The tilde puts a text after every longer one that begins with it. */
function reversed(text: string): string {
  return `${text.replace(/./g, (unit) => String.fromCharCode(158 - unit.charCodeAt(0)))}~`;
}
