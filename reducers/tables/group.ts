#!/usr/bin/env -S npx tsx
import { groupParams, groupTotals } from "../../jobs/tables/_grouping.ts";
import { Fraction, Mean, print, reduce, script } from "../../lib/index.ts";

const flags = script(
  "Reads totals by group, each followed by its distinct values. Prints a row for each group. Holds one group's totals.",
  groupParams,
);

let group: { cells: (string | number | undefined)[]; distinct: number[] } | undefined;

function endGroup(): void {
  if (group !== undefined) print(...group.cells, ...group.distinct);
}

await reduce(groupTotals(flags), (key, [rows, ...aggregates]) => {
  const distinctValue = key[flags.by.length];
  if (distinctValue && group !== undefined) {
    group.distinct[Number.parseInt(distinctValue, 10)]++;
    return;
  }
  endGroup();
  const values = aggregates.map((aggregate, i) => {
    if (!(aggregate instanceof Mean))
      return aggregate.value instanceof Fraction ? aggregate.value.toString() : aggregate.value;
    if (i >= flags.sum.length) return aggregate.value?.toFixed(6);
    return aggregate.count === 0 ? undefined : aggregate.sum.value.toString();
  });
  const cells = [...key.slice(0, flags.by.length), ...(flags.count ? [rows.value] : []), ...values];
  group = { cells, distinct: flags.distinct.map(() => 0) };
});
endGroup();
