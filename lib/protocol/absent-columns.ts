// Which of the columns that a pipeline's operator names were in none of its rows. One task's rows may rightly lack a column,
// so each task counts itself, and counts each column that it missed. A column is absent if those two counts are equal.

import { type Counters, GROUPS } from "./counters.ts";

/** Hadoop allows few counters. */
const MOST_NAMES = 10;

export interface ColumnsSeen {
  /** The same for one operator in every task. */
  id: string;
  /** The operator and its line. */
  where: string;
  unseen: readonly string[];
  /** The columns of one of the rows. */
  example: readonly string[];
}

export function countColumns(counters: Counters, { id, where, unseen, example }: ColumnsSeen): void {
  const add = (kind: string, names: readonly string[]) => {
    for (const name of names.slice(0, MOST_NAMES)) counters.add(GROUPS.columns, `${id} ${kind} ${name}`.trim(), 1);
  };
  add("tasks", [""]);
  if (unseen.length === 0) return;
  add("at", [where]);
  add("lacks", unseen);
  add("has", example);
}

export function absentColumnWarnings(counters: Counters): string[] {
  const all = [...(counters.groups.get(GROUPS.columns) ?? [])].sort().map(([counter, tasks]) => {
    const [id, kind, ...name] = counter.split(" ");
    return { id, kind, name: name.join(" "), tasks };
  });
  const namesOf = (id: string, kind: string) =>
    all.filter((one) => one.id === id && one.kind === kind).map(({ name }) => name);
  return all
    .filter(({ id, kind, tasks }) => kind === "lacks" && tasks === counters.get(GROUPS.columns, `${id} tasks`))
    .map(
      ({ id, name }) =>
        `${namesOf(id, "at")[0]}: no row has the column ${name}, so it was taken for null. The rows have ${namesOf(id, "has").join(", ") || "no columns"}.`,
    );
}
