// What the mapper and the reducer of tables/group agree on.

import { Count, type Field, field, Max, Mean, Min, param, totals, Variance } from "../../../lib/index.ts";
import { Greatest, Least } from "./extremes.ts";
import { Median } from "./median.ts";

const columns = (about: string) => param.list(param.text({ about: `${about}; may repeat`, placeholder: "COLUMN" }));

export const groupParams = {
  by: columns("a column to group by"),
  count: param.switch({ about: "count each group's rows" }),
  sum: columns("a column to add up, exactly"),
  mean: columns("a column to take the mean of, to 6 places"),
  min: columns("a column to take the least of"),
  max: columns("a column to take the greatest of"),
  distinct: columns("a column whose different values to count, exactly"),
  median: columns("a column to take the exact median of, to 6 places"),
  stddev: columns("a column to take the standard deviation of, as of a sample, to 6 places"),
};

/** The aggregates that take a column, in the order of the result. */
export const AGGREGATES = ["sum", "mean", "min", "max", "distinct", "median", "stddev"] as const;

export type Grouping = Record<"by" | (typeof AGGREGATES)[number], string[]> & { count: boolean };

export function columnsIn(grouping: Grouping): string[] {
  return [...grouping.by, ...AGGREGATES.flatMap((aggregate) => grouping[aggregate])];
}

/** One distinct count and no other aggregate is a count of finer groups, whose rows the mapper can add a column at a time. */
export function countsOnlyDistinct(grouping: Grouping): boolean {
  return grouping.distinct.length === 1 && columnsIn(grouping).length === grouping.by.length + 1;
}

export function withDistinctAsKey(grouping: Grouping): Grouping {
  return { ...grouping, by: [...grouping.by, ...grouping.distinct], distinct: [] };
}

/**
 * The key is the group's cells. The values are a Count, and then an accumulator for each sum, mean, min, max, median
 * and stddev.
 *
 * With --distinct the key has one more field. It is empty on the group's own line, and each distinct value gets a line
 * of its own, on which it is `index value`.
 *
 * The mapper's version for plain numbers uses Min and Max, which the library can pack. They write the same lines as
 * Least and Greatest.
 */
export function groupTotals({ by, sum, mean, min, max, distinct, median, stddev }: Grouping, numbersOnly = false) {
  const key = new Array<Field<string>>(by.length + Math.min(distinct.length, 1)).fill(field.text);
  const each = [
    ...[...sum, ...mean].map(() => Mean),
    ...min.map(() => (numbersOnly ? Min : Least)),
    ...max.map(() => (numbersOnly ? Max : Greatest)),
    ...median.map(() => Median),
    ...stddev.map(() => Variance),
  ];
  return totals<string[], [Count, ...Aggregate[]]>(key, [Count, ...each]);
}

export type Aggregate = Mean | Min | Least | Median | Variance;
