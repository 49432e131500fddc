#!/usr/bin/env -S npx tsx
import { groupTable } from "../../jobs/tables/_group-cells.ts";
import { groupParams, groupTotals } from "../../jobs/tables/_grouping.ts";
import { emitter, mapRows, param, script } from "../../lib/index.ts";

const flags = script(
  "Reads a table with a header. Emits each group's count and aggregates, and a line for each distinct value.",
  {
    ...groupParams,
    beside: param.list(param.text({ about: "a column not to mistake for a wanted one", placeholder: "COLUMN" })),
  },
);

const totalsOf = emitter(groupTotals(flags, true));
// Lines of the same kind, merged apart: extremes that are no plain numbers, and distinct values, which may never repeat.
const anyTotalsOf = emitter(groupTotals(flags));
const distinctOf = emitter(groupTotals(flags, true));
const keys = flags.by.length;
const sums = flags.sum.length + flags.mean.length;
const extremes = sums + flags.min.length + flags.max.length;
const aggregates = extremes + flags.median.length + flags.stddev.length;
const distincts = flags.distinct.map((_, index) => `${index} `);
const key = distincts.length > 0 ? [...flags.by, ""] : [...flags.by];

/** A median keeps every value, so they are sent on now and then. */
const MOST_HELD = 2 ** 19;
let held = 0;

await mapRows(groupTable(flags, flags.beside), (row) => {
  for (let i = 0; i < keys; i++) key[i] = (row[i] ?? "") as string;
  // A spread costs as much as a look-up does, so the usual keys go without.
  const totals = key.length === 1 ? totalsOf(key[0]) : key.length === 2 ? totalsOf(key[0], key[1]) : totalsOf(...key);
  totals[0].add();
  for (let i = 0; i < aggregates; i++) {
    const value = row[keys + i] as number | null;
    if (value === null) continue;
    const isOtherExtreme = typeof value !== "number" && i >= sums && i < extremes;
    (isOtherExtreme ? anyTotalsOf(...key) : totals)[i + 1].add(value);
  }
  for (let i = 0; i < distincts.length; i++) {
    const cell = row[keys + aggregates + i];
    if (cell === null) continue;
    key[keys] = distincts[i] + cell;
    distinctOf(...key);
    key[keys] = "";
  }
  held += flags.median.length;
  if (held < MOST_HELD) return;
  held = 0;
  totalsOf.flush();
});
