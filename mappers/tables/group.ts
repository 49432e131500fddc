#!/usr/bin/env -S npx tsx
import type { Value } from "../../jobs/tables/_extremes.ts";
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

// A median keeps every value, so those are sent on now and then.
const mostRows = 2 ** 19 / flags.median.length;
const totalsOf = emitter(groupTotals(flags, true), { mostRows });
const anyTotalsOf = emitter(groupTotals(flags), { mostRows });
const distinctOf = emitter(groupTotals(flags, true));

const keys = flags.by.length;
const aggregates = [flags.sum, flags.mean, flags.min, flags.max, flags.median, flags.stddev].flat().length;
const prefixes = flags.distinct.map((_, index) => `${index} `);
const key = prefixes.length > 0 ? [...flags.by, ""] : [...flags.by];

/** For any row, be its values text, times or numbers of many digits. */
function addRow(row: readonly (Value | null)[]): void {
  for (let i = 0; i < keys; i++) key[i] = (row[i] ?? "") as string;
  const totals = anyTotalsOf(...key);
  totals[0].add();
  for (let i = 0; i < aggregates; i++) {
    // Only an extreme's column holds other than numbers.
    if (row[keys + i] !== null) totals[i + 1].add(row[keys + i] as number);
  }
  for (let i = 0; i < prefixes.length; i++) {
    if (row[keys + aggregates + i] === null) continue;
    key[keys] = prefixes[i] + row[keys + aggregates + i];
    distinctOf(...key);
    key[keys] = "";
  }
}

await mapRows(groupTable(flags, flags.beside), prefixes.length > 0 ? addRow : totalsOf.addingRows(addRow));
