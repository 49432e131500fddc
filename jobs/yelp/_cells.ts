// How the two Yelp layouts spell each kind of cell. A column's name tells which layout it is from.

import { BadRow, type Column, column } from "../../lib/index.ts";
import { codePointsOfBase64, textOfBase64 } from "./_base64.ts";

function unquoted(text: string): string {
  return text.length > 2 && text.charCodeAt(0) === 34 && text.endsWith('"') ? text.slice(1, -1) : text;
}

export const id: Column<string> = { parse: unquoted };

export const text: Column<string> = {
  ...column.untrimmed,
  aliases: { review_text: { parse: textOfBase64 } },
};

/** The text's length in code points, for the jobs that need no more of it. */
export const textLength: Column<number> = {
  untrimmed: true,
  parse: (cell) => cell.length - (cell.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0),
  aliases: { review_text: { parse: codePointsOfBase64 } },
};

/** From the year 1 to the year 9999, with a day to spare for any time zone. */
const SECONDS = { least: -62135510400, most: 253402214399 };

/** The jobs print times to the second, so dropping the rest needs no warning. */
const wholeSeconds: Column<number> = {
  ...column.preciseTime,
  parse: (cell, spelling) => Math.floor(column.preciseTime.parse(cell, spelling)),
};

const unixSeconds: Column<number> = {
  shows: ["decimal"],
  parse(cell, spelling) {
    if (/\d[-/:]\d/.test(cell)) return wholeSeconds.parse(cell, spelling);
    const seconds = Math.floor(spelling.number(cell));
    if (seconds >= SECONDS.least && seconds <= SECONDS.most) return seconds;
    throw new BadRow("too large for Unix seconds; is it in milliseconds?");
  },
};

export const time: Column<number> = { ...wholeSeconds, aliases: { review_date: unixSeconds } };

const oneFriend: Column<string[]> = { parse: (cell) => [unquoted(cell)] };

const friendList: Column<string[]> = {
  parse(cell) {
    // Early releases of the dataset have a JSON list here.
    const ids = cell === "None" ? [] : cell.replace(/^\[(.*)\]$/s, "$1").split(",");
    return ids.map((friend) => unquoted(friend.trim())).filter((friend) => friend !== "");
  },
};

export const friends: Column<string[]> = { ...oneFriend, aliases: { friends: friendList } };
