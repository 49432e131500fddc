// aggregate. Its accumulators are a channel of totals, so they are merged before the shuffle.

import { Count, Max, Min } from "../../aggregates/accumulators.ts";
import { Mean } from "../../aggregates/sum.ts";
import type { Accumulator } from "../../lines/codec/channels.ts";
import { compile } from "../../lines/codec/compile.ts";
import { reduce } from "../../task/reduce.ts";
import { currentTask } from "../../task/script.ts";
import { Fraction } from "../../values/fraction.ts";
import { describe } from "../../values/misuse.ts";
import type { Fields, NodeOf, Push, Schema } from "../graph/nodes.ts";
import type { Aggregate } from "../graph/types.ts";
import { columnCode, columnsReader, mapKeyReader, rowMaker } from "../rows/layout.ts";
import { checkColumns, rowFault } from "../rows/mistakes.ts";
import { asShuffled, unshuffleable, valueField } from "../rows/values.ts";
import { Greatest, Least } from "./extremes.ts";
import { listTotals, type ShuffleOperator } from "./outlet.ts";

interface Aggregator {
  accumulator: new () => Accumulator;
  /** The code that adds `row` to `total`. */
  add: string;
  read(total: never): unknown;
}

function aggregatorOf(aggregate: Aggregate, schema: Schema): Aggregator {
  if (aggregate.kind === "count")
    return { accumulator: Count, add: "total.add();", read: (count: Count) => count.value };
  const { kind, name } = aggregate;
  const value = columnCode(name);
  const unlessNull = (code: string, add: string) =>
    `value = ${code}; if (value !== null && value !== undefined) ${add};`;
  const addNumber = unlessNull(
    value,
    `total.add(typeof value === "number" ? value : notANumber(row, "${kind}", ${JSON.stringify(name)}))`,
  );
  // A Mean serves a sum too, since its count tells whether there was any value.
  if (kind === "sum")
    return { accumulator: Mean, add: addNumber, read: (mean: Mean) => (mean.count > 0 ? mean.sum.value : null) };
  if (kind === "mean") return { accumulator: Mean, add: addNumber, read: (mean: Mean) => mean.value };
  if (kind === "of") return { ...aggregate, add: unlessNull(value, "total.add(checked(value))") };
  const isLeast = kind === "min" || kind === "minBy";
  const accumulator = isLeast ? Least : Greatest;
  if ("by" in aggregate) {
    const add = unlessNull(columnCode(aggregate.by), `total.add(checked(value), checked(${value}))`);
    return { accumulator, add, read: (best: Least) => best.value };
  }
  // Min and Max hold only numbers, but need no object for each key.
  if (schema?.get(name) === "number")
    return {
      accumulator: isLeast ? Min : Max,
      add: addNumber,
      read: (best: Min) => (Number.isFinite(best.value) ? best.value : null),
    };
  return { accumulator, add: unlessNull(value, "total.add(checked(value), null)"), read: (best: Least) => best.by };
}

function checked(value: unknown): unknown {
  if (unshuffleable(value) !== undefined) throw new RangeError("This value cannot be shuffled.");
  return value;
}

export class RowAggregator {
  readonly accumulators: (new () => Accumulator)[];
  readonly channel;
  private readonly aggregators: Aggregator[];
  private readonly makeRow;

  constructor(private readonly node: NodeOf<"aggregate">) {
    const { keys, aggregates, parents } = node;
    // With no aggregate at all, a count still gives each key a line.
    const all: Aggregate[] = aggregates.length > 0 ? aggregates.map(([, one]) => one) : [{ kind: "count" }];
    this.aggregators = all.map((one) => aggregatorOf(one, parents[0].schema));
    this.accumulators = this.aggregators.map(({ accumulator }) => accumulator);
    this.channel = listTotals(
      keys.map(() => valueField),
      this.accumulators,
    );
    this.makeRow = rowMaker([...keys, ...aggregates.map(([name]) => name)]);
  }

  /**
   * Gives the function that adds a row to its key's totals. For `groupBy("city").aggregate({ n: agg.count() })` its core is:
   *
   *     const totals = totalsOf(row["city"] ?? null);
   *     total = totals[0]; total.add();
   *
   * A bad value makes one of those calls throw. The row is checked only then, to say what was wrong with it.
   */
  adder(totalsOf: (...key: unknown[]) => Accumulator[]): Push {
    const { node } = this;
    const notANumber = (row: Fields, kind: string, name: string) => {
      throw rowFault(
        node,
        row,
        `agg.${kind}("${name}") takes numbers, but got ${describe(row[name])}. Read it as column.number.`,
      );
    };
    const explain = (row: Fields) => checkColumns(node, row, [...node.keys, ...node.names]);
    return compile(
      `(row) => {
        if (pause.due) pause.run();
        try {
          const totals = totalsOf(${node.keys.map((name) => `${columnCode(name)} ?? null`)});
          let total, value;
          ${this.aggregators.map(({ add }, i) => `total = totals[${i}]; ${add}`).join("\n")}
        } catch (error) { explain(row); throw error; }
      }`,
      { totalsOf, pause: currentTask().pause, notANumber, checked, explain },
    );
  }

  rowOf(key: readonly unknown[], totals: readonly Accumulator[]): Fields {
    const values = this.aggregators.map(({ read }, i) => {
      const value = read(totals[i] as never) ?? null;
      return value instanceof Fraction ? Number(value) : value;
    });
    return this.makeRow([...key, ...values]);
  }
}

export function aggregateShuffle(node: NodeOf<"aggregate">): ShuffleOperator {
  const aggregation = new RowAggregator(node);
  const { channel } = aggregation;
  return {
    keyFields: node.keys.length,
    writer: (outlet) => aggregation.adder(outlet.totals(channel)),
    read: (next) => reduce(channel, (key, totals) => next(aggregation.rowOf(key, totals))),
    seed: node.isWhole ? (outlet) => outlet.totals(channel)() : undefined,
  };
}

/** For rows that already come grouped by these keys, from a reducer. It holds one key's totals, and needs no shuffle. */
export function aggregateInPlace(node: NodeOf<"aggregate">, next: Push, atEnd: (finish: () => void) => void): Push {
  const aggregation = new RowAggregator(node);
  const [mapKeyOf, keyOf] = [mapKeyReader(node.keys), columnsReader(node.keys)];
  let group: { mapKey: unknown; key: unknown[]; totals: Accumulator[] } | undefined;
  const endGroup = () => group && next(aggregation.rowOf(group.key, group.totals));
  const add = aggregation.adder(() => group?.totals ?? []);
  atEnd(endGroup);
  return (row) => {
    const mapKey = mapKeyOf(row);
    if (group === undefined || mapKey !== group.mapKey) {
      endGroup();
      group = { mapKey, key: keyOf(row).map(asShuffled), totals: aggregation.channel.create() };
    }
    add(row);
  };
}
