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
const aggregates = [flags.sum, flags.mean, flags.min, flags.max].flat().length;
const key = flags.distinct.length > 0 ? [...flags.by, ""] : [...flags.by];

await mapRows(groupTable(flags, flags.beside), (row) => {
  for (let i = 0; i < keys; i++) key[i] = (row[i] ?? "") as string;
  const totals = totalsOf(...key);
  totals[0].add();
  for (let i = 0; i < aggregates; i++) {
    const value = row[keys + i];
    // A column that is summed holds numbers alone.
    if (value !== null) totals[i + 1].add(value as number);
  }
  for (let i = 0; i < flags.distinct.length; i++) {
    const cell = row[keys + aggregates + i];
    if (cell !== null) totalsOf(...key.with(-1, `${i} ${cell}`));
  }
});
