// A channel describes the lines that pass between two scripts. Both import it, so they agree on types and encoding.

import { JobError } from "../../values/errors.ts";
import { isAccumulator, Misuse, wrongValue } from "../../values/misuse.ts";
import { encodeKey, encodeRecord, encodeTotals, type Shape } from "./encode.ts";
import { type Field, field, isField } from "./fields.ts";

/**
 * A running result that takes values and merges with others of its kind. The outcome must not depend on the
 * order of either. `save` gives one field of a line, with no tab, CR or LF; `merge` takes that field in.
 */
export interface Accumulator {
  save(): string;
  merge(saved: string): void;
}

export type KeyFields<K extends unknown[]> = { [I in keyof K]: Field<K[I]> };

export interface Channel<K extends unknown[], V> {
  readonly keyFields: number;
  /** @internal */
  readonly shape: Shape;
  write(key: K, value: V): string;
  /** A line's fields, checked for their number. */
  split(line: string): string[];
  readKey(fields: string[]): K;
}

/** Each emitted value reaches the reducer, in the byte order of its line. */
export interface Records<K extends unknown[], V> extends Channel<K, V> {
  readonly kind: "records";
  readValue(fields: string[]): V;
}

/** Values are merged as early as possible, and the reducer gets one merged value for each key. */
export interface Totals<K extends unknown[], V> extends Channel<K, V> {
  readonly kind: "totals";
  readonly accumulators: number;
  create(): V;
  merge(into: V, fields: string[]): void;
}

type Accumulators = Record<string, new () => Accumulator> | readonly (new () => Accumulator)[];

function namesOf<V>(declared: object): (keyof V)[] {
  return (Array.isArray(declared) ? [...declared.keys()] : Object.keys(declared)) as (keyof V)[];
}

function channel<K extends unknown[], V>(
  key: KeyFields<K>,
  declared: object,
  encodeValue: (shape: Shape, value: V) => string[],
): Channel<K, V> {
  const names = namesOf<string[]>(declared) as (string | number)[];
  const shape = { key, values: Object.values(declared), names, isList: Array.isArray(declared) };
  const width = key.length + names.length;
  const isOpen = Object.values(declared).at(-1) === field.cells;
  return {
    keyFields: key.length,
    shape,
    write: (parts, value) => [...encodeKey(shape, parts), ...encodeValue(shape, value)].join("\t"),
    split(line) {
      // By hand, since `split` calls into the runtime and takes three times as long.
      const fields = new Array<string>(width);
      for (let i = 0, start = 0; i < width; i++) {
        const end = line.indexOf("\t", start);
        const isRest = i === width - 1 && (end < 0 || isOpen);
        if (!isRest && (end < 0 || i === width - 1)) break;
        fields[i] = isRest ? line.slice(start) : line.slice(start, end);
        if (isRest) return fields;
        start = end + 1;
      }
      throw wrongFields(width, line);
    },
    readKey: (fields) => key.map((part, i) => part.read(fields[i])) as K,
  };
}

/** Throws unless a channel is declared with a list of key fields, and values that `isValue` takes. */
function checkDeclaration(example: string, key: unknown, values: unknown, isValue: (value: unknown) => boolean): void {
  const remedy = `Declare it as in ${example}.`;
  if (!Array.isArray(key)) throw wrongValue("A channel's key is a list of fields", key, remedy);
  for (const part of key) if (!isField(part)) throw wrongValue("A part of a key is a field", part, remedy);
  if (typeof values !== "object" || values === null || isField(values))
    throw wrongValue("A channel's values are an object or a list", values, remedy);
  const kinds = example.startsWith("totals") ? "the class of an accumulator, with save() and merge()" : "a field";
  for (const [name, value] of Object.entries(values))
    if (!isValue(value)) throw wrongValue(`The channel's value ${name} must be ${kinds}`, value, remedy);
}

/** A class may set its methods in its constructor, so an instance is looked at too. */
function isAccumulatorClass(kind: unknown): boolean {
  if (typeof kind !== "function" || kind.prototype === undefined) return false;
  return isAccumulator(kind.prototype) || (kind.length === 0 && isAccumulator(new (kind as new () => unknown)()));
}

export function wrongFields(width: number, line: string): JobError {
  return new JobError(
    `Expected ${width} tab-separated fields but read ${line.split("\t").length}. Is this the output of the matching mapper?`,
  );
}

/** Declares lines of a key and values, by name or as a list. The values' order is the secondary sort. */
export function records<K extends unknown[], V extends object>(
  key: [...KeyFields<K>],
  values: { [N in keyof V]: Field<V[N]> },
): Records<K, V> {
  checkDeclaration("records([field.text], { price: field.number })", key, values, isField);
  const names = namesOf<V>(values);
  return {
    ...channel<K, V>(key as KeyFields<K>, values, encodeRecord),
    kind: "records",
    readValue(fields) {
      const value = (Array.isArray(values) ? [] : {}) as V;
      for (let i = 0; i < names.length; i++) value[names[i]] = values[names[i]].read(fields[key.length + i]);
      return value;
    },
  };
}

/** Declares lines of a key and accumulators, such as `{ sales: Sum, orders: Count }` or `[Mean, Mean]`. */
export function totals<K extends unknown[], V extends object>(
  key: [...KeyFields<K>],
  accumulators: { [N in keyof V]: new () => V[N] } & Accumulators,
): Totals<K, V> {
  checkDeclaration("totals([field.text], { sales: Sum })", key, accumulators, isAccumulatorClass);
  const names = namesOf<V>(accumulators);
  return {
    ...channel<K, V>(key as KeyFields<K>, accumulators, encodeTotals),
    kind: "totals",
    accumulators: names.length,
    create() {
      const value = (Array.isArray(accumulators) ? [] : {}) as V;
      for (const name of names) value[name] = new accumulators[name]() as V[keyof V];
      return value;
    },
    merge(into, fields) {
      for (let i = 0; i < names.length; i++) (into[names[i]] as Accumulator).merge(fields[key.length + i]);
    },
  };
}

/** Throws unless `channel` is one of these kinds. */
export function expectChannel(call: string, channel: unknown, ...kinds: string[]): void {
  const { kind, shape } = Object(channel);
  const wanted = `${call} takes a channel that ${kinds.join("() or ")}() made`;
  if (shape === undefined) throw wrongValue(wanted, channel, "Give it as the first argument.");
  if (!kinds.includes(kind)) throw new Misuse(`${wanted}, but this one is of ${kind}. Use reduce for it.`);
}
