#!/usr/bin/env -S npx tsx
import { counts, groupedCounts, topParam } from "../../jobs/counts/_channels.ts";
import { type Count, compareText, param, print, reduce, script, Top } from "../../lib/index.ts";

const { top, grouped } = script(
  "Reads counts by name. Prints the greatest, in lines that it can read again. Holds the top few.",
  {
    top: topParam("names", 10),
    grouped: param.switch({ about: "a group comes before each name, and each group has its own top" }),
  },
);

const newTop = () =>
  new Top<{ name: string; rows: number }>(top, (a, b) => b.rows - a.rows || compareText(a.name, b.name));
const groups = new Map<string, ReturnType<typeof newTop>>();

function rank(group: string, name: string, rows: Count): void {
  const best = groups.get(group) ?? newTop();
  groups.set(group, best);
  best.add({ name, rows: rows.value });
}

if (grouped) await reduce(groupedCounts, ([group, name], { rows }) => rank(group, name, rows));
else await reduce(counts, ([name], { rows }) => rank("", name, rows));

for (const [group, best] of groups) {
  for (const { name, rows } of best.sorted()) print(...(grouped ? [group] : []), name, rows);
}
