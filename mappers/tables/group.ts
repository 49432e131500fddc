#!/usr/bin/env -S npx tsx
import { groupEmitters } from "../../jobs/tables/_group/emitters.ts";
import { groupParams } from "../../jobs/tables/_group/grouping.ts";
import { type GroupRow, groupTable, rowSplitter } from "../../jobs/tables/_group/rows.ts";
import { mapRows, param, script } from "../../lib/index.ts";

const flags = script(
  "Reads a table with a header. Emits each group's count and aggregates, and a line for each distinct value.",
  {
    ...groupParams,
    beside: param.list(param.text({ about: "a column not to mistake for a wanted one", placeholder: "COLUMN" })),
    mergeSchema: param.switch({ about: "a column that a file lacks is null there" }),
  },
);

const split = rowSplitter(flags);
const { totalsOf, emitDistinct, byColumns } = groupEmitters(flags);

function addRow(row: GroupRow): void {
  const { key, values, distinct } = split(row);
  const totals = totalsOf(key);
  totals[0].add();
  values.forEach((value, column) => {
    totals[1 + column].add(value);
  });
  distinct.forEach((value, column) => {
    if (value !== null) emitDistinct(key, column, value);
  });
}

await mapRows(groupTable(flags, flags.beside, flags.mergeSchema), byColumns(addRow));
