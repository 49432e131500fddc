import { dateOfDay, dayNumber, param, UsageError } from "../../lib/index.ts";

function bound(about: string, year: number, dayOfYear: string) {
  return param.custom({ about, default: year, placeholder: "YEAR|DATE" }, (text) => {
    const iso = /^\d{4}$/.test(text) ? `${text}-${dayOfYear}` : text;
    const date = /^\d{4}-\d\d-\d\d$/.test(iso) ? Number(iso.replaceAll("-", "")) : Number.NaN;
    if (dateOfDay(dayNumber(date)) === date) return date;
    throw new Error("expected a year, or a date as YYYY-MM-DD");
  });
}

/** `--from` and `--to`, as inclusive YYYYMMDD dates. */
export function periodFrom(year: number) {
  return { from: bound("the first year or date", year, "01-01"), to: bound("the last year or date", 2018, "12-31") };
}

export function checkPeriod({ from, to }: { from: number; to: number }): void {
  if (from > to) throw new UsageError("--from is after --to. Swap them, or raise --to, which defaults to 2018.");
}

export function yearOf(date: number): number {
  return (date / 10000) | 0;
}
