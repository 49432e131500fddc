import { field, Max, Mean, Min, records, Sum, totals } from "../../lib/index.ts";
import { DaysOfYear, FirstAndLast, FirstAndLastDay } from "./_accumulators.ts";

/** By ticker. */
export const tickerTotals = totals([field.text], { closes: FirstAndLast, low: Min, high: Max, volume: Mean });

/** By sector and year. The mean daily price is the sum of all closes over the number of days. */
export const sectorYears = totals([field.text, field.sortable], {
  volume: Sum,
  closes: Sum,
  days: DaysOfYear,
  ends: FirstAndLastDay,
});

/** By company name, sector and year. */
export const companyYears = totals([field.text, field.text, field.sortable], { ends: FirstAndLastDay });

/** By trend. */
export const companyTrends = records([field.text], { name: field.text, sector: field.text });
