// `agg` and `desc`, which describe an operator's arguments as plain data.

import type { Accumulator } from "../lines/codec/channels.ts";
import { isAccumulator, Misuse, wrongValue } from "../values/misuse.ts";
import type { ByAggregate, ColumnAggregate, CountAggregate, Descending, OwnAggregate } from "./graph/types.ts";

export function columnName<N>(call: string, name: N): N & string {
  if (typeof name === "string") return name;
  throw wrongValue(`${call} takes the name of a column`, name, "To compute one, use map first.");
}

function ofColumn<Kind extends string>(kind: Kind) {
  return <N extends string>(name: N, ...extra: []): ColumnAggregate<Kind, N> => {
    if (extra.length > 0) throw new Misuse(`agg.${kind} takes one column. Give each an aggregate of its own.`);
    return { kind, name: columnName(`agg.${kind}`, name) };
  };
}

function byColumn(kind: "minBy" | "maxBy") {
  return <N extends string, B extends string>(name: N, by: B): ByAggregate<N, B> => ({
    kind,
    name: columnName(`agg.${kind}(name, by)`, name),
    by: columnName(`agg.${kind}(name, by)`, by),
  });
}

/** What `aggregate` can compute. All but `count` pass over nulls, and give null where there is no value. */
export const agg = {
  /** The number of rows. */
  count(...extra: []): CountAggregate {
    if (extra.length > 0) throw new Misuse("agg.count() counts rows, and takes no column. Use filter before it.");
    return { kind: "count" };
  },
  /** The exact sum, as the nearest double: 0.1 + 0.2 is 0.3. */
  sum: /* @__PURE__ */ ofColumn("sum"),
  /** The exact mean, as the nearest double. */
  mean: /* @__PURE__ */ ofColumn("mean"),
  /** The least value, of any type. */
  min: /* @__PURE__ */ ofColumn("min"),
  /** The greatest value, of any type. */
  max: /* @__PURE__ */ ofColumn("max"),
  /** `name` in the row whose `by` is least. A tie gives the least `name`. */
  minBy: /* @__PURE__ */ byColumn("minBy"),
  /** `name` in the row whose `by` is greatest. A tie gives the greatest `name`. */
  maxBy: /* @__PURE__ */ byColumn("maxBy"),
  /** Adds a column to any accumulator, and then reads that: `agg.of(Quantiles, "ms", (q) => q.at(0.95))`. */
  of<A extends Accumulator & { add(value: never): unknown }, N extends string, T>(
    accumulator: new () => A,
    name: N,
    read: (accumulator: A) => T,
  ): OwnAggregate<N, T> {
    const example = 'Write it as agg.of(Quantiles, "ms", (q) => q.at(0.95)).';
    if (accumulator?.prototype === undefined || !isAccumulator(new accumulator()))
      throw wrongValue("agg.of takes the class of an accumulator first", accumulator, example);
    if (typeof read !== "function")
      throw wrongValue("agg.of takes a function that reads the accumulator", read, example);
    return { kind: "of", accumulator, name: columnName("agg.of", name), read };
  },
};

/** For `sortBy`: this column from the greatest down. */
export function desc<N extends string>(name: N): Descending<N> {
  return { descending: columnName("desc", name) };
}
