import { MergeTable } from "../aggregates/merge-table.ts";
import type { Records, Totals } from "../lines/channels.ts";
import { escapeField } from "../lines/escape.ts";
import { finite, plainDecimal } from "../values/decimal.ts";
import { GROUPS } from "./counters.ts";
import { currentTask } from "./script.ts";

/** A merge table's budget, in accumulators and keys: about 40 MB. */
const MERGE_BUDGET = 400_000;

/** For totals, a function from a key to its accumulators. Use them within the same row, as they may then be printed. */
export function emitter<K extends unknown[], V>(channel: Totals<K, V>): (...key: K) => V;
/** For records, a function that prints one. */
export function emitter<K extends unknown[], V>(channel: Records<K, V>): (key: K, value: V) => void;
export function emitter<K extends unknown[], V>(channel: Totals<K, V> | Records<K, V>): unknown {
  const { output, pause, flushers, flags, orders } = currentTask();
  const write = (key: K, value: V) => output.write(channel.write(key, value));
  if (channel.kind === "records") return write;
  const limit = flags.mergeLimit ?? orders?.mergeLimit ?? MERGE_BUDGET / (2 + channel.accumulators);
  const table = new MergeTable<K, V>(channel.keyFields, channel.create, limit, () => {
    pause.due = true;
  });
  flushers.push(() => table.drain(write));
  return table.finder();
}

export type Cell = string | number | bigint | null | undefined;

/** Prints a row of the job's result. Null and undefined are empty cells. */
export function print(...cells: Cell[]): void {
  let line = spell(cells[0]);
  for (let i = 1; i < cells.length; i++) line += `\t${spell(cells[i])}`;
  currentTask().output.write(line);
}

function spell(cell: Cell): string {
  if (typeof cell === "string") return escapeField(cell);
  return cell === null || cell === undefined ? "" : plainDecimal(typeof cell === "number" ? finite(cell) : cell);
}

/** Adds a whole number to a counter. The runner totals counters and shows them; Hadoop allows about 60 a job. */
export function count(name: string, amount = 1): void {
  if (!Number.isSafeInteger(amount)) throw new RangeError(`Counters take whole numbers, not ${amount}.`);
  currentTask().counters.add("job", name, amount);
}

/** Counts a row that is left out because an optional column turned out to be needed. */
export function leaveOut(column: string): void {
  currentTask().counters.add(GROUPS.missing, column, 1);
}
