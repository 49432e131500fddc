// A channel describes the lines that pass between two scripts. Both import it, so they agree on types and spelling.

import { JobError } from "../values/errors.ts";
import { type Field, field } from "./fields.ts";

/**
 * A running result that takes values and merges with others of its kind. The outcome must not depend on the
 * order of either. `save` gives one field of a line, with no tab, CR or LF; `merge` takes that field in.
 */
export interface Accumulator {
  save(): string;
  merge(saved: string): void;
}

export type KeyFields<K extends unknown[]> = { [I in keyof K]: Field<K[I]> };

/** @internal What a channel was declared with. */
export interface Shape {
  key: readonly unknown[];
  /** Fields, or the classes of accumulators. */
  values: readonly unknown[];
  names: readonly (string | number)[];
  isList: boolean;
}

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
  valueWriters: ((value: V) => string)[],
): Channel<K, V> {
  const width = key.length + valueWriters.length;
  const isOpen = Object.values(declared).at(-1) === field.cells;
  return {
    keyFields: key.length,
    shape: {
      key,
      values: Object.values(declared),
      names: namesOf<string[]>(declared) as (string | number)[],
      isList: Array.isArray(declared),
    },
    write(parts, value) {
      let line = "";
      for (let i = 0; i < key.length; i++) line += i === 0 ? key[i].write(parts[i]) : `\t${key[i].write(parts[i])}`;
      for (let i = 0; i < valueWriters.length; i++) {
        line += i + key.length === 0 ? valueWriters[i](value) : `\t${valueWriters[i](value)}`;
      }
      return line;
    },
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
  const names = namesOf<V>(values);
  const writers = names.map((name) => (value: V) => values[name].write(value[name]));
  return {
    ...channel<K, V>(key as KeyFields<K>, values, writers),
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
  const names = namesOf<V>(accumulators);
  const writers = names.map((name) => (value: V) => (value[name] as Accumulator).save());
  return {
    ...channel<K, V>(key as KeyFields<K>, accumulators, writers),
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
