// Dates and times as people and spreadsheets write them.

import { isDate } from "./calendar.ts";
import { CLOCK, clockOf } from "./times.ts";

export type DateOrder = "mdy" | "dmy";

export interface Moment {
  /** YYYYMMDD, as written. */
  date: number;
  /** From that day's midnight in UTC, after any offset that was written. */
  seconds: number;
  /** The digits of the part of a second, such as `25` for a quarter. Absent for a whole second. */
  fraction?: string;
}

const MONTH_NAMES =
  /* @__PURE__ */ "January February March April May June July August September October November December".split(" ");

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME = /* @__PURE__ */ new RegExp(`(?:T|,? | at )${CLOCK}$`, "i");
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?|[a-z]{3,9})\2(\d\d?)$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/i;

/** The date and time that `text` names, if any. `order` matters only to dates such as 4/12/2022. */
export function readMoment(text: string, order: DateOrder): Moment | undefined {
  if (text.length > 64) return undefined;
  const time = TIME.exec(text);
  const { seconds, fraction, isTimeOfDay } = clockOf(time?.slice(1) ?? []);
  const date = readDay(text.slice(0, time?.index).replace(WEEKDAY, "").trim(), order);
  if (date === undefined || !isTimeOfDay) return undefined;
  return fraction ? { date, seconds, fraction } : { date, seconds };
}

/** What one cell tells of its file's order: 31/01/2024 shows day first, 02/01/2024 could be either. */
export function orderShownBy(text: string): DateOrder | "either" | undefined {
  const monthFirst = readMoment(text, "mdy")?.date;
  const dayFirst = readMoment(text, "dmy")?.date;
  if (monthFirst === dayFirst) return undefined;
  return dayFirst === undefined ? "mdy" : monthFirst === undefined ? "dmy" : "either";
}

function readDay(text: string, order: DateOrder): number | undefined {
  let parts = YEAR_FIRST.exec(text);
  if (parts) return dateOf(parts[1], parts[3], parts[4]);
  parts = YEAR_LAST.exec(text);
  if (parts) return order === "mdy" ? dateOf(parts[4], parts[1], parts[3]) : dateOf(parts[4], parts[3], parts[1]);
  parts = COMPACT.exec(text);
  if (parts) return dateOf(parts[1], parts[2], parts[3]);
  parts = DAY_THEN_NAME.exec(text);
  if (parts) return dateOf(parts[3], parts[2], parts[1]);
  parts = NAME_THEN_DAY.exec(text);
  return parts ? dateOf(parts[3], parts[1], parts[2]) : undefined;
}

function dateOf(yearText: string, monthText: string, dayText: string): number | undefined {
  // Two-digit years follow POSIX: 69 is 1969 and 68 is 2068.
  const year = Number(yearText) + (yearText.length > 2 ? 0 : Number(yearText) < 69 ? 2000 : 1900);
  const month = /\d/.test(monthText)
    ? Number(monthText)
    : MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(monthText.toLowerCase())) + 1;
  return isDate(year, month, Number(dayText)) ? year * 10000 + month * 100 + Number(dayText) : undefined;
}
