// The time of day in a cell, alone or after a date.

import { dayNumber } from "./calendar.ts";

/** `9:30`, `09:30:05.25`, `9:30 p.m.`, `09:30Z`, `09:30+02:00`. Hours may have four digits, as those of a duration do. */
export const CLOCK = String.raw`(\d{1,4}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?(?:([ap])\.?m\.?)?\s?(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?`;

export interface Clock {
  /** From midnight in UTC, after any offset. */
  seconds: number;
  /** The digits of the part of a second, with no zeros at their end. */
  fraction: string;
  /** A clock on the wall could show it. */
  isTimeOfDay: boolean;
}

/** Takes the groups that CLOCK matched. */
export function clockOf(groups: readonly (string | undefined)[]): Clock {
  const [hours = "0", minutes = "0", seconds = "0", fraction = "", half, sign, offsetHours = "0", offsetMinutes = "0"] =
    groups;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = (sign === "-" ? -1 : 1) * (Number(offsetHours) * 60 + Number(offsetMinutes));
  return {
    seconds: (hour * 60 + Number(minutes) - offset) * 60 + Number(seconds),
    fraction: fraction.replace(/0+$/, ""),
    isTimeOfDay:
      hours.length <= 2 && Number(hours) <= (half ? 12 : 23) && Number(minutes) <= 59 && Number(seconds) <= 59,
  };
}

const ISO = /* @__PURE__ */ new RegExp(String.raw`^(?:(\d{4})-(\d\d)-(\d\d)(?:[T ]|$))?(?:${CLOCK})?$`, "i");
const NO_TIME = [2, 0, 0];

/** Its kind, its whole seconds, and the part of a second. */
function placeOf(text: string): number[] {
  const match = text.charCodeAt(0) <= 57 ? ISO.exec(text) : null;
  if (match === null) return NO_TIME;
  const [, year, month, day, ...rest] = match;
  const { seconds, fraction } = clockOf(rest);
  const days = year === undefined ? 0 : dayNumber(Math.min(Number(year + month + day), 99991231));
  return [year === undefined ? 0 : 1, days * 86400 + seconds, Number(`0.${fraction}`)];
}

/**
 * Compares texts by the moments that they name: times of day first, then ISO dates with or without a time, and then all
 * other text, which ties. A time with no offset is UTC.
 */
export function compareTimes(a: string, b: string): number {
  const [first, second] = [placeOf(String(a)), placeOf(String(b))];
  return first[0] - second[0] || first[1] - second[1] || first[2] - second[2];
}
