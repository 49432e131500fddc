import { isUtf8 } from "node:buffer";
import { printable } from "../../../lib/values/printable.ts";

const CONTEXT = 2;
const SHOWN_CHANGES = 20;
const SHOWN_CHARACTERS = 200;
/** How far ahead to look for the line where two texts agree again. */
const REACH = 50;

interface Row {
  sign: " " | "-" | "+";
  number: number;
  line: string;
  /** For a line that was changed, what stands in its place on the other side. */
  other?: string;
}

/** The lines that differ, numbered, with a little context: `-` was expected, `+` was printed. */
export function diff(expected: Buffer, actual: Buffer): string {
  // A character for each byte, so that bytes which are no UTF-8 still differ.
  const [old, now] = [expected, actual].map((bytes) => bytes.toString("latin1").match(/[^\n]*\n|[^\n]+/g) ?? []);
  const rows: Row[] = [];
  let changes = 0;
  for (let i = 0, j = 0; (i < old.length || j < now.length) && changes < SHOWN_CHANGES; ) {
    const [removed, added] = old[i] === now[j] ? [0, 0] : realign(old, i, now, j);
    const [gone, come] = [old.slice(i, i + removed), now.slice(j, j + added)];
    for (const [k, line] of gone.entries()) rows.push({ sign: "-", number: ++i, line, other: come[k] ?? come[0] });
    for (const [k, line] of come.entries()) rows.push({ sign: "+", number: ++j, line, other: gone[k] ?? gone[0] });
    changes += gone.length + come.length;
    if (removed + added === 0) rows.push({ sign: " ", number: ++i, line: now[j++] });
  }
  const isNearChange = (index: number) =>
    rows.slice(Math.max(index - CONTEXT, 0), index + CONTEXT + 1).some(({ sign }) => sign !== " ");
  const lines = rows.flatMap((row, index) =>
    isNearChange(index) ? [`${row.sign} ${String(row.number).padStart(4)}  ${showLine(row.line, row.other)}`] : [],
  );
  return ["- expected, + printed", ...lines, ...(changes >= SHOWN_CHANGES ? ["  …"] : [])].join("\n");
}

/** The fewest lines to drop from each side to reach a pair that agree. */
function realign(old: string[], i: number, now: string[], j: number): [number, number] {
  for (let distance = 1; distance <= REACH; distance++) {
    for (let removed = distance; removed >= 0; removed--) {
      const added = distance - removed;
      const inRange = i + removed <= old.length && j + added <= now.length;
      if (inRange && old[i + removed] === now[j + added]) return [removed, added];
    }
  }
  return [1, 1];
}

/**
 * The part of a line around its first difference from `other`. Where that difference may not meet the eye, as with a
 * blank at the end or two letters that look alike, the character is named. Both lines have a character for each byte.
 */
export function showLine(line: string, other?: string): string {
  const [own, theirs] = [line, other ?? line].map((bytes) => charactersOf(bytes.replace(/\n$/, "")));
  let at = 0;
  while (at < own.length && own[at] === theirs[at]) at++;
  const differs = own[at] !== theirs[at];
  const start = differs && at > SHOWN_CHARACTERS - 40 ? at - 40 : 0;
  const text = own
    .slice(start, start + SHOWN_CHARACTERS)
    .map(visible)
    .join("");
  const isObvious = [own[at], theirs[at]].every((character) => /^[!-[\]-~]?$/.test(character ?? ""));
  return [
    `${start > 0 ? "…" : ""}${text}${own.length > start + SHOWN_CHARACTERS ? "…" : ""}`,
    ...(differs && (start > 0 || !isObvious) ? [`(character ${at + 1} is ${nameOf(own[at])})`] : []),
    ...(line.endsWith("\n") ? [] : ["(no line end)"]),
  ].join(" ");
}

/** Each is the bytes of one character, or one byte that is no UTF-8. */
function charactersOf(bytes: string): string[] {
  const pieces = bytes.match(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|./gs) ?? [];
  return pieces.flatMap((piece) => (piece.length === 1 || decoded(piece) !== undefined ? [piece] : [...piece]));
}

function decoded(character: string): string | undefined {
  const bytes = Buffer.from(character, "latin1");
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

const hex = (text: string, digits: number) => (text.codePointAt(0) ?? 0).toString(16).padStart(digits, "0");

function visible(character: string): string {
  const text = decoded(character);
  if (text === undefined) return `\\x${hex(character, 2)}`;
  return text !== " " && /[\p{Cf}\p{Zs}\p{Default_Ignorable_Code_Point}]/u.test(text)
    ? `\\u${hex(text, 4)}`
    : printable(text);
}

function nameOf(character: string | undefined): string {
  if (character === undefined) return "the line's end";
  const text = decoded(character);
  if (text === undefined) return `the byte 0x${hex(character, 2)}, which is no UTF-8`;
  return `U+${hex(text, 4).toUpperCase()}${text === "\uFEFF" ? ", a byte-order mark" : ""}`;
}
