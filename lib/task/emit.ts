import type { Records, Totals } from "../lines/channels.ts";
import { compile, writing } from "../lines/compile.ts";
import { plainDecimal } from "../values/decimal.ts";
import { GROUPS } from "./counters.ts";
import { type Finder, type Handler, rowAdder } from "./row-adder.ts";
import { currentTask } from "./script.ts";
import { TotalsTable } from "./totals-table.ts";

/** A sketch takes some tens of bytes for each value until it is full, so this many fit a table's budget. */
const SKETCH_ROWS = 2_000_000;

export interface TotalsEmitter<K extends unknown[], V> {
  /** A key's accumulators. Use them within the same row, as they may then be printed. */
  (...key: K): V;
  /**
   * A handler for `mapRows`, for rows that list a key's parts and then a number for each accumulator but the Counts, which
   * count the rows. It passes over a null, and gives a row with any other value to `otherwise`. The reader can feed it
   * whole columns, which is about twice as quick as a call for each row.
   */
  addingRows<R extends readonly unknown[]>(otherwise?: (row: R) => unknown): (row: R) => unknown;
}

/** `mostRows` has the totals printed after that many look-ups, for accumulators that grow with each value. */
export function emitter<K extends unknown[], V>(
  channel: Totals<K, V>,
  options?: { mostRows?: number },
): TotalsEmitter<K, V>;
/** For records, a function that prints one. */
export function emitter<K extends unknown[], V>(channel: Records<K, V>): (key: K, value: V) => void;
export function emitter<K extends unknown[], V>(
  channel: Totals<K, V> | Records<K, V>,
  { mostRows }: { mostRows?: number } = {},
): unknown {
  const { output, pause, tables, flags, orders, emitters } = currentTask();
  if (channel.kind === "totals") {
    const grows = channel.shape.values.some((kind) => "grows" in (kind as object));
    const table = new TotalsTable(
      channel,
      output,
      pause,
      flags.mergeLimit ?? orders?.mergeLimit,
      mostRows ?? (grows ? SKETCH_ROWS : undefined),
    );
    tables.push(table);
    emitters.set(table, channel);
    const find = table.finder();
    return Object.assign(find, {
      addingRows: (otherwise?: Handler) => rowAdder(channel.shape, find as unknown as Finder, table, otherwise),
    });
  }
  const { key, values, names } = channel.shape;
  const fields = [...key, ...values];
  const code = writing(fields, (i) =>
    i < key.length ? `key[${i}]` : `value[${JSON.stringify(names[i - key.length])}]`,
  );
  const use = { wasUsed: false };
  emitters.set(use, channel);
  return compile(`(key, value) => { use.wasUsed = true; const buffer = output.begin(); ${code} output.end(); }`, {
    output,
    fields,
    use,
  });
}

export type Cell = string | number | bigint | null | undefined;

/** Prints a row of the job's result. Null and undefined are empty cells. */
export function print(...cells: Cell[]): void {
  const { output } = currentTask();
  const buffer = output.begin();
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (i > 0) buffer.byte(9);
    if (typeof cell === "string") buffer.text(cell);
    else if (typeof cell === "number") buffer.plain(cell);
    else buffer.spelled(cell === null || cell === undefined ? "" : plainDecimal(cell));
  }
  output.end();
}

/** Adds a whole number to a counter. The runner totals counters and shows them; Hadoop allows about 100 a step. */
export function count(name: string, amount = 1): void {
  if (!Number.isSafeInteger(amount)) throw new RangeError(`Counters take whole numbers, not ${amount}.`);
  currentTask().counters.add("job", name, amount);
}

/** Counts a row that is left out because an optional column turned out to be needed. */
export function leaveOut(column: string): void {
  currentTask().counters.add(GROUPS.missing, column, 1);
}
