import { GROUPS, JOB_GROUP } from "../protocol/counters.ts";
import { wrongValue } from "../values/misuse.ts";
import { currentTask } from "./script.ts";

/** Adds a whole number to a counter. The runner totals counters and shows them; Hadoop allows about 100 a step. */
export function count(name: string, amount = 1): void {
  if (typeof name !== "string") throw wrongValue("count takes a counter's name", name, 'Write count("late rows").');
  if (!Number.isSafeInteger(amount))
    throw wrongValue("count adds a whole number", amount, 'Counters have no groups: write count("late rows", 2).');
  currentTask().counters.add(JOB_GROUP, name, amount);
}

/** Counts a row that is left out because an optional column turned out to be needed. */
export function leaveOut(column: string): void {
  if (typeof column !== "string") throw wrongValue("leaveOut takes the name of the column that is missing", column);
  currentTask().counters.add(GROUPS.missing, column, 1);
}
