#!/usr/bin/env -S npx tsx
import { groupTable, textIn, valueIn } from "../../jobs/tables/_group-cells.ts";
import { groupParams, groupTotals } from "../../jobs/tables/_grouping.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

const flags = script(
  "Reads a table with a header. Emits each group's count and aggregates, and a line for each distinct value.",
  groupParams,
);

const totalsOf = emitter(groupTotals(flags));
const aggregated = [flags.sum, flags.mean, flags.min, flags.max].flat();
const key = flags.distinct.length > 0 ? [...flags.by, ""] : [...flags.by];

await mapRows(groupTable(flags), (row) => {
  for (let i = 0; i < flags.by.length; i++) key[i] = textIn(row[flags.by[i]]);
  const totals = totalsOf(...key);
  totals[0].add();
  for (let i = 0; i < aggregated.length; i++) {
    const value = valueIn(row[aggregated[i]]);
    // A column that is summed holds numbers alone.
    if (value !== null) totals[i + 1].add(value as number);
  }
  for (let i = 0; i < flags.distinct.length; i++) {
    const cell = row[flags.distinct[i]];
    if (cell !== null) totalsOf(...key.with(-1, `${i} ${textIn(cell)}`));
  }
});
