import { type Channel, expectChannel, type Records, type Totals } from "../lines/codec/channels.ts";
import { compile, writing, writingScope } from "../lines/codec/compile.ts";
import { field } from "../lines/codec/fields.ts";
import { type Finder, type ListHandler, rowAdder } from "../totals/row-adder.ts";
import { TotalsTable } from "../totals/totals-table.ts";
import { entered, isOn } from "../tuning/fast-paths.ts";
import type { Fraction } from "../values/fraction.ts";
import { Misuse, wrongValue } from "../values/misuse.ts";
import { checkOptions } from "../values/unknown-keys.ts";
import { currentTask } from "./script.ts";
import type { Emitter, Task } from "./task.ts";

/** A sketch takes some tens of bytes for each value until it is full, so this many fit a table's budget. */
const SKETCH_ROWS = 2_000_000;
/** No job needs as many, unless it declares a new field or class for each row. */
const MOST_EMITTERS = 1000;

/** Where a channel has a number, it also takes a Fraction. */
type OrFractions<T> = T | { [N in keyof T]: T[N] | (number extends T[N] ? Fraction : never) };

export interface TotalsEmitter<K extends unknown[], V> {
  /** A key's accumulators. Only add to them: what they hold is one task's share of the total. */
  (...key: K): V;
  /**
   * A handler for `mapRows`, for rows that list a key's parts and then a number for each accumulator but the Counts, which
   * count the rows. It passes over a null, and gives a row with any other value to `otherwise`. The reader can feed it
   * whole columns, which is about twice as quick as a call for each row.
   */
  addingRows<R extends readonly unknown[]>(otherwise?: (row: R) => unknown): (row: R) => unknown;
}

/**
 * Gives a function from a key's parts to its accumulators. A second call gives the same function, for the cost of a look-up.
 * `mostRows` has the totals printed after that many look-ups, for accumulators that grow with each value.
 */
export function emitter<K extends unknown[], V>(
  channel: Totals<K, V>,
  options?: { mostRows?: number },
): TotalsEmitter<K, V>;
/** Gives a function that emits one record: `emit([key], { value })`. */
export function emitter<K extends unknown[], V>(
  channel: Records<K, V>,
): (key: OrFractions<K>, value: OrFractions<V>) => void;
export function emitter(
  channel: Totals<unknown[], unknown> | Records<unknown[], unknown>,
  options?: { mostRows?: number },
): unknown {
  const task = currentTask();
  const mostRows = options?.mostRows;
  for (const known of task.emitters) if (known.channel === channel && known.mostRows === mostRows) return known.emit;

  expectChannel("emitter", channel, "totals", "records");
  const known = task.emitters.find((other) => other.mostRows === mostRows && isSameChannel(other.channel, channel));
  if (known !== undefined) return known.emit;
  if (options !== undefined) checkOptions("emitter", options, ["mostRows"]);
  if (mostRows !== undefined && !(mostRows > 0)) throw wrongValue("mostRows is a count of look-ups", mostRows);
  if (task.emitters.length === MOST_EMITTERS)
    throw new Misuse(`This stage has made ${MOST_EMITTERS} channels. Declare its channel once, outside the handler.`);
  const made = channel.kind === "totals" ? totalsEmitter(task, channel, mostRows) : recordsEmitter(task, channel);
  task.emitters.push({ channel, mostRows, origin: new Error(), ...made });
  return made.emit;
}

/** A channel that is declared inside a handler is a new object for each row. */
function isSameChannel({ shape: a }: Emitter["channel"], { shape: b }: Emitter["channel"]): boolean {
  const same = (list: "key" | "values" | "names") =>
    a[list].length === b[list].length && a[list].every((item, i) => item === b[list][i]);
  return a.isList === b.isList && same("key") && same("values") && same("names");
}

type Made = Pick<Emitter, "emit" | "uses" | "table">;

function totalsEmitter(task: Task, channel: Totals<unknown[], unknown>, mostRows: number | undefined): Made {
  const grows = channel.shape.values.some((kind) => "grows" in (kind as object));
  const table = new TotalsTable(channel, task.output, task.pause, {
    mostKeys: task.flags.mergeLimit ?? task.config?.mergeLimit ?? Number.POSITIVE_INFINITY,
    mostLookups: mostRows ?? (grows ? SKETCH_ROWS : Number.POSITIVE_INFINITY),
  });
  const find = table.finder();
  const addingRows = (otherwise?: ListHandler) => rowAdder(channel.shape, find as Finder, table, otherwise);
  return { emit: Object.assign(find, { addingRows }), uses: () => table.lookups, table };
}

/**
 * For `records([field.text], { at: field.number })` the compiled writer is:
 *
 *     const buffer = output.begin();
 *     buffer.text(key[0]); buffer.byte(9); buffer.number(value["at"]);
 *     output.end();
 *
 * Whatever it cannot write goes to the plain writer, which says what is wrong.
 */
function recordsEmitter({ output }: Task, channel: Channel<unknown[], unknown>): Made {
  const counted = { records: 0 };
  const uses = () => counted.records;
  const writePlainly = (key: unknown[], value: unknown) => output.write(channel.write(key, value));
  if (!isOn("byteWriter")) {
    const emit = (key: unknown[], value: unknown) => {
      counted.records++;
      writePlainly(key, value);
    };
    return { emit, uses };
  }
  entered("byteWriter");
  const { key, values, names } = channel.shape;
  const fields = [...key, ...values];
  const fieldCode = (i: number) => (i < key.length ? `key[${i}]` : `value[${JSON.stringify(names[i - key.length])}]`);
  const code = writing(fields, fieldCode);
  const joining = output.canJoin && isOn("joinedLines") ? joiningCode(fields, fieldCode) : "";
  const isUnusual = [
    "!Array.isArray(key)",
    ...(key.length > 0 ? [`key.length !== ${key.length}`] : []),
    ...(values.length > 0 ? ['typeof value !== "object" || value === null'] : []),
  ];
  const emit = compile(
    `(key, value) => {
      counted.records++;
      if (${isUnusual.join(" || ")}) return writePlainly(key, value);
      ${joining}
      const buffer = output.begin();
      try { ${code} } catch { return writePlainly(key, value); }
      output.end();
    }`,
    { output, counted, writePlainly, NOT_PLAIN, ...writingScope(fields) },
  );
  return { emit, uses };
}

/** What makes a text differ from its field's bytes. */
const NOT_PLAIN = /[^ -[\]-~]/;
/** A longer line is not worth copying twice. */
const MOST_JOINED = 512;

/** For a channel of mostly `field.cells`, and else text, the code that hands a short line to `output.join`. For any other there is none. */
function joiningCode(fields: readonly unknown[], fieldCode: (index: number) => string): string {
  const [cells, texts] = [field.cells, field.text].map((wanted) => fields.filter((kind) => kind === wanted).length);
  if (cells <= texts || cells + texts < fields.length) return "";
  const names = fields.map((_, i) => `f${i}`);
  const conditions = [
    ...names.map((name) => `typeof ${name} === "string"`),
    `${names.map((name) => `${name}.length`).join(" + ")} <= ${MOST_JOINED}`,
    ...names.filter((_, i) => fields[i] === field.text).map((name) => `!NOT_PLAIN.test(${name})`),
  ];
  return `const ${names.map((name, i) => `${name} = ${fieldCode(i)}`)};
    if (${conditions.join(" && ")}) return output.join(${names.join(' + "\\t" + ')} + "\\n");`;
}
