// A date is the number YYYYMMDD. It sorts, compares and prints as it reads, and knows no time zone.

import { wrongValue } from "./misuse.ts";

const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function isDate(year: number, month: number, day: number): boolean {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1) return false;
  if (day <= DAYS_IN_MONTH[month]) return true;
  return month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function yearOf(date: number): number {
  return (date / 10000) | 0;
}

/** Days since 1970-01-01, which was a Thursday. */
export function dayNumber(date: number): number {
  if (!(date >= 0 && date <= 99991231) || typeof date === "object")
    throw wrongValue("dayNumber takes a date as the number YYYYMMDD", date, "column.date reads one so.");
  // Counting years from March puts the leap day last.
  const month = (((date / 100) | 0) + 9) % 100;
  const year = yearOf(date) - (month < 12 ? 1 : 0);
  const leapDays = (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
  return year * 365 + leapDays + (((153 * (month % 12) + 2) / 5) | 0) + (date % 100) - 719469;
}

/** The inverse of `dayNumber`. */
export function dateOfDay(day: number): number {
  if (!(Math.abs(day) <= 3e6) || typeof day === "object")
    throw wrongValue("dateOfDay takes a count of days since 1970", day, "Divide Unix seconds by 86400.");
  const moment = new Date(day * 86_400_000);
  return moment.getUTCFullYear() * 10000 + (moment.getUTCMonth() + 1) * 100 + moment.getUTCDate();
}
