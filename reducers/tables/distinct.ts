#!/usr/bin/env -S npx tsx
import { groupParams, groupTotals, withDistinctAsKey } from "../../jobs/tables/_group/grouping.ts";
import { print, reduce, script } from "../../lib/index.ts";

const flags = script(
  "Reads counts by group and value. Prints each group's count and its number of values. Holds those two.",
  groupParams,
);

const keys = flags.by.length;
let group: { key: string[]; rows: number; values: number } | undefined;

function endGroup(): void {
  if (group) print(...group.key, ...(flags.count ? [group.rows] : []), group.values);
}

await reduce(groupTotals(withDistinctAsKey(flags)), (key, [count]) => {
  if (!group?.key.every((part, i) => part === key[i])) {
    endGroup();
    group = { key: key.slice(0, keys), rows: 0, values: 0 };
  }
  group.rows += count.value;
  if (key[keys] !== "") group.values++;
});
endGroup();
