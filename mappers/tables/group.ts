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

const totalsOf = emitter(groupTotals(flags));
const keys = flags.by.length;
const aggregates = [flags.sum, flags.mean, flags.min, flags.max, flags.median, flags.stddev].flat().length;
const key = flags.distinct.length > 0 ? [...flags.by, ""] : [...flags.by];

/** A median keeps every value, so they are sent on now and then. */
const MOST_HELD = Math.ceil(2 ** 19 / flags.median.length);
let held = 0;

await mapRows(groupTable(flags, flags.beside), (row) => {
  for (let i = 0; i < keys; i++) key[i] = (row[i] ?? "") as string;
  const totals = totalsOf(...key);
  totals[0].add();
  for (let i = 0; i < aggregates; i++) {
    const value = row[keys + i];
    // A column that is summed holds numbers alone.
    if (value !== null) totals[i + 1].add(value as number);
  }
  if (flags.median.length > 0 && ++held % MOST_HELD === 0) totalsOf.flush();
  for (let i = 0; i < flags.distinct.length; i++) {
    const cell = row[keys + aggregates + i];
    if (cell === null) continue;
    key[keys] = `${i} ${cell}`;
    totalsOf(...key);
    key[keys] = "";
  }
});
