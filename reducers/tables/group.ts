#!/usr/bin/env -S npx tsx
import { Least } from "../../jobs/tables/_group/extremes.ts";
import { type Aggregate, groupParams, groupTotals } from "../../jobs/tables/_group/grouping.ts";
import { squareRoot } from "../../jobs/tables/_group/square-root.ts";
import { type Fraction, Mean, print, reduce, script, Variance } from "../../lib/index.ts";

const flags = script(
  "Reads totals by group, each followed by its distinct values. Prints a row for each group. Holds one group's totals, " +
    "and on disk if they are many the values of a median.",
  groupParams,
);

type Cell = string | number | Fraction | undefined;

const keys = flags.by.length;
const firstAggregate = keys + (flags.count ? 1 : 0);
/** The distinct counts stand after these aggregates, and before the rest. */
const early = [flags.sum, flags.mean, flags.min, flags.max].flat().length;
const firstDistinct = firstAggregate + early;
const row: Cell[] = [];

function cellOf(aggregate: Aggregate, index: number): Cell {
  if (aggregate instanceof Mean && index < flags.sum.length)
    return aggregate.count === 0 ? undefined : aggregate.sum.value;
  if (aggregate instanceof Least)
    return typeof aggregate.value === "object" ? aggregate.value.toString() : aggregate.value;
  const value = aggregate.value as Fraction | undefined;
  return (value !== undefined && aggregate instanceof Variance ? squareRoot(value, 6) : value)?.toFixed(6);
}

await reduce(groupTotals(flags), (key, totals) => {
  if (key.length > keys && key[keys] !== "") {
    (row[firstDistinct + Number.parseInt(key[keys], 10)] as number)++;
    return;
  }
  if (row.length > 0) print(...row);
  for (let i = 0; i < keys; i++) row[i] = key[i];
  if (flags.count) row[keys] = totals[0].value;
  for (let i = 0; i < early; i++) row[firstAggregate + i] = cellOf(totals[i + 1] as Aggregate, i);
  for (let i = 0; i < flags.distinct.length; i++) row[firstDistinct + i] = 0;
  for (let i = early; i + 1 < totals.length; i++)
    row[firstAggregate + flags.distinct.length + i] = cellOf(totals[i + 1] as Aggregate, i);
});
if (row.length > 0) print(...row);
