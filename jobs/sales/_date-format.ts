import { dateOfDay, param } from "../../lib/index.ts";

const MONTHS = "January February March April May June July August September October November December".split(" ");
/** From day number 0. */
const WEEKDAYS = "Thursday Friday Saturday Sunday Monday Tuesday Wednesday".split(" ");

const padded = (value: number, digits: number) => String(value).padStart(digits, "0");
const year = (day: number) => Math.floor(dateOfDay(day) / 10000);
const month = (day: number) => Math.floor(dateOfDay(day) / 100) % 100;
const weekday = (day: number) => WEEKDAYS[((day % 7) + 7) % 7];

/** Java's pattern letters: how each is written, and what it looks like. */
const TOKENS = new Map<string, [write: (day: number) => string | number, pattern: string]>([
  ["yyyy", [(day) => padded(year(day), 4), "(?<year>\\d{4})"]],
  ["yy", [(day) => padded(year(day) % 100, 2), "\\d\\d"]],
  ["MMMM", [(day) => MONTHS[month(day) - 1], "(?<month>[A-Z][a-z]+)"]],
  ["MMM", [(day) => MONTHS[month(day) - 1].slice(0, 3), "(?<month>[A-Z][a-z]+)"]],
  ["MM", [(day) => padded(month(day), 2), "(?<month>\\d\\d)"]],
  ["M", [month, "(?<month>\\d\\d?)"]],
  ["dd", [(day) => padded(dateOfDay(day) % 100, 2), "(?<day>\\d\\d)"]],
  ["d", [(day) => dateOfDay(day) % 100, "(?<day>\\d\\d?)"]],
  ["EEEE", [weekday, "[A-Z][a-z]+"]],
  ["EEE", [(day) => weekday(day).slice(0, 3), "[A-Z][a-z]+"]],
]);

export interface DateFormat {
  write(day: number): string;
  /** Turns what `write` gave into YYYY-MM-DD. Absent when the format leaves out a part of the date. */
  toIso?(text: string): string;
}

function parseFormat(format: string): DateFormat {
  const pieces = (format.match(/'[^']*'|([a-zA-Z])\1*|[^a-zA-Z']+/g) ?? []).map((piece) => {
    const token = TOKENS.get(piece.replaceAll("Y", "y").replaceAll("D", "d"));
    if (token) return token;
    if (/^[a-z]/i.test(piece)) throw new Error(`${piece} is none of ${[...TOKENS.keys()].join(", ")}; the month is MM`);
    const literal = piece.replaceAll("'", "");
    return [() => literal, literal.replace(/[^\w\s]/g, "\\$&")] as const;
  });
  const pattern = `^${pieces.map(([, shape]) => shape).join("")}$`;
  const parts = pattern.match(/<\w+>/g)?.sort().join("");
  if (!/[yYMdDE]/.test(format)) throw new Error("expected a pattern such as dd/MM/yyyy");
  const toIso = (text: string) => {
    const { year = "", month = "", day = "" } = new RegExp(pattern).exec(text)?.groups ?? {};
    const number = Number(month) || MONTHS.findIndex((name) => name.startsWith(month)) + 1;
    return `${year}-${padded(number, 2)}-${padded(Number(day), 2)}`;
  };
  return {
    write: (day) => pieces.map(([write]) => write(day)).join(""),
    toIso: parts === "<day><month><year>" ? toIso : undefined,
  };
}

export const dateFormat = param.custom(
  { about: "how dates are printed, such as dd/MM/yyyy or 'd MMM yy'", default: "yyyy-MM-dd", placeholder: "PATTERN" },
  parseFormat,
);
