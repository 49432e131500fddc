// The objects that a job's `pipeline` function works with. Each method checks its arguments, since `run` checks no types,
// and adds a node to the graph. Their public types are in graph/types.ts.

import { types } from "node:util";
import { type Columns, type Table, table } from "../input/rows/table.ts";
import { isPlainObject, Misuse, wrongValue } from "../values/misuse.ts";
import { checkOptions } from "../values/unknown-keys.ts";
import { columnName } from "./agg.ts";
import type { Node, Operator, OperatorCall, SortColumn } from "./graph/nodes.ts";
import { aggregateSchema, joinedColumns, tableSchema, unionSchema } from "./graph/schemas.ts";
import type { Aggregate, JoinType } from "./graph/types.ts";
import { clashFault } from "./rows/mistakes.ts";

const JOIN_TYPES: JoinType[] = ["inner", "left", "right", "full", "semi", "anti"];
const AGGREGATES = ["count", "sum", "mean", "min", "max", "minBy", "maxBy", "of"];

function callOf(label: string, names: string[]): OperatorCall {
  return { label, origin: new Error(), names };
}

/** By default the new rows have unknown columns and no order. */
function derive(label: string, parents: Node[], operator: Operator, known: Partial<Node> = {}): DatasetBuilder {
  const mayLack = (name: string) => parents.some((parent) => parent.mayLack(name));
  const common = { ...callOf(label, []), earlierCalls: [], parents, schema: undefined, mayLack, isOrdered: false };
  return new DatasetBuilder({ ...common, ...known, ...operator } as Node);
}

export class InputBuilder {
  constructor(private readonly input: string) {}

  lines(): DatasetBuilder {
    return derive("lines", [], { kind: "input", input: this.input, table: undefined });
  }

  rows(columns: Columns | Table<unknown>, ...extra: unknown[]): DatasetBuilder {
    if (extra.length > 0) throw new Misuse("rows takes one argument. For options, give it table(columns, options).");
    const read = Array.isArray(columns?.picked)
      ? (columns as Table<unknown>)
      : (table(columns as Columns) as Table<unknown>);
    return derive("rows", [], { kind: "input", input: this.input, table: read }, { schema: tableSchema(read) });
  }
}

export class DatasetBuilder {
  constructor(readonly node: Node) {}

  map(f: unknown): DatasetBuilder {
    return this.eachRow("map", f);
  }

  flatMap(f: unknown): DatasetBuilder {
    return this.eachRow("flatMap", f);
  }

  filter(f: unknown): DatasetBuilder {
    return this.eachRow("filter", f);
  }

  groupBy(...names: unknown[]): GroupsBuilder {
    return new GroupsBuilder(this.node, callOf("groupBy", keyNames("groupBy", names)), []);
  }

  aggregate(aggregates: unknown): DatasetBuilder {
    return aggregated(this.node, undefined, aggregates);
  }

  join(other: unknown, options: { on?: unknown; type?: JoinType; broadcast?: boolean }): DatasetBuilder {
    const [left, right] = [this.node, nodeOf("join takes", other)];
    if (!isPlainObject(options)) throw wrongValue('join takes options, as in { on: ["id"] }', options);
    checkOptions("join", options, ["on", "type", "broadcast"]);
    if ("how" in options) throw new Misuse('join has no option how. Write it as { type: "left" }.');
    const { on, type = "inner", broadcast } = options;
    if (!Array.isArray(on)) throw wrongValue('In join, `on` is a list of columns, as in { on: ["id"] }', on);
    if (!JOIN_TYPES.includes(type)) throw wrongValue(`A join's type is one of ${JOIN_TYPES.join(", ")}`, type);
    if (typeof (broadcast ?? true) !== "boolean") throw wrongValue("A join's broadcast is true or false", broadcast);
    const keys = keyNames("join's `on`", on);
    const joined = derive(
      "join",
      [left, right],
      { kind: "join", keys, type, broadcast },
      { ...joinedColumns(left, right, keys, type), names: keys },
    );
    const [leftNames, rightNames] = [left, right].map(({ schema }) => [...(schema?.keys() ?? [])]);
    const clash = leftNames.find((name) => rightNames.includes(name) && !keys.includes(name));
    if (clash !== undefined && type !== "semi" && type !== "anti")
      throw clashFault(joined.node, clash, leftNames, rightNames);
    return joined;
  }

  union(other: unknown, ...extra: unknown[]): DatasetBuilder {
    if (extra.length > 0) throw new Misuse("union takes one dataset. Call it again for each further one.");
    const second = nodeOf("union takes", other);
    return derive(
      "union",
      [this.node, second],
      { kind: "union" },
      { schema: unionSchema(this.node.schema, second.schema) },
    );
  }

  distinct(...extra: unknown[]): DatasetBuilder {
    if (extra.length > 0)
      throw new Misuse("distinct compares whole rows. For one row of each key, use groupBy(…).take(1).");
    return derive("distinct", [this.node], { kind: "distinct" }, { schema: this.node.schema });
  }

  sortBy(...names: unknown[]): DatasetBuilder {
    const order = sortColumns(names);
    const known = { schema: this.node.schema, isOrdered: true, names: order.map(({ name }) => name) };
    return derive("sortBy", [this.node], { kind: "sort", order }, known);
  }

  take(count: unknown): DatasetBuilder {
    const { node } = this;
    const { schema, isOrdered } = node;
    const take = { kind: "take" as const, keys: [], count: rowCount(count) };
    // Straight after a sortBy, the two are one operator.
    return node.kind === "sort"
      ? derive("take", node.parents, { ...take, order: node.order }, { schema, isOrdered, earlierCalls: [node] })
      : derive("take", [node], { ...take, order: isOrdered ? undefined : [] }, { schema, isOrdered });
  }

  private eachRow(kind: "map" | "flatMap" | "filter", given: unknown): DatasetBuilder {
    const { node } = this;
    const f = expectFunction(kind, given, ["row"], kind === "flatMap");
    return derive(
      kind,
      [node],
      { kind, f },
      { schema: kind === "filter" ? node.schema : undefined, isOrdered: node.isOrdered },
    );
  }
}

class GroupsBuilder {
  private readonly earlierCalls: OperatorCall[];

  constructor(
    private readonly rows: Node,
    private readonly groupBy: OperatorCall,
    private readonly order: SortColumn[],
  ) {
    this.earlierCalls = [
      groupBy,
      callOf(
        "sortBy",
        order.map(({ name }) => name),
      ),
    ];
  }

  aggregate(aggregates: unknown): DatasetBuilder {
    return aggregated(this.rows, this.groupBy, aggregates);
  }

  sortBy(...names: unknown[]): GroupsBuilder {
    return new GroupsBuilder(this.rows, this.groupBy, sortColumns(names));
  }

  take(count: unknown): DatasetBuilder {
    const { rows, groupBy, order, earlierCalls } = this;
    const take: Operator = { kind: "take", keys: groupBy.names, order, count: rowCount(count) };
    return derive("take", [rows], take, { schema: rows.schema, earlierCalls });
  }

  mapGroups(given: unknown): DatasetBuilder {
    const { rows, groupBy, order, earlierCalls } = this;
    const f = expectFunction("mapGroups", given, ["key", "rows"], true);
    return derive("mapGroups", [rows], { kind: "mapGroups", keys: groupBy.names, order, f }, { earlierCalls });
  }
}

/** `wanted` is the start of the message, such as "join takes". */
export function nodeOf(wanted: string, given: unknown): Node {
  if (given instanceof DatasetBuilder) return given.node;
  if (given instanceof InputBuilder)
    throw new Misuse(`${wanted} a dataset, and not an input. Call its rows() or lines().`);
  if (given instanceof GroupsBuilder)
    throw new Misuse(`${wanted} a dataset, and not groups. Follow groupBy with aggregate, take or mapGroups.`);
  throw wrongValue(`${wanted} a dataset`, given);
}

function aggregated(rows: Node, groupBy: OperatorCall | undefined, given: unknown): DatasetBuilder {
  const example = 'Write it as aggregate({ total: agg.sum("amount") }).';
  if (!isPlainObject(given) || typeof given.kind === "string")
    throw wrongValue("aggregate takes aggregates by name", given, example);
  const keys = groupBy?.names ?? [];
  const aggregates = Object.entries(given) as [string, Aggregate][];
  for (const [name, aggregate] of aggregates) {
    if (!AGGREGATES.includes(aggregate?.kind))
      throw wrongValue(`In aggregate, ${name} must come from agg`, aggregate, example);
    if (keys.includes(name))
      throw new Misuse(`In aggregate, ${name} is already a key. Give the aggregate another name.`);
  }
  const known = {
    schema: aggregateSchema(rows.schema, keys, aggregates),
    mayLack: () => false,
    names: aggregates.flatMap(([, one]) => (one.kind === "count" ? [] : "by" in one ? [one.name, one.by] : [one.name])),
    earlierCalls: groupBy ? [groupBy] : [],
  };
  return derive("aggregate", [rows], { kind: "aggregate", keys, aggregates, isWhole: groupBy === undefined }, known);
}

function keyNames(call: string, names: readonly unknown[]): string[] {
  return [...new Set(names.flat().map((name) => columnName(call, name)))];
}

function sortColumns(names: readonly unknown[]): SortColumn[] {
  return names
    .flat()
    .map((name) =>
      isPlainObject(name) && typeof name.descending === "string"
        ? { name: name.descending, isDescending: true }
        : { name: columnName("sortBy", name), isDescending: false },
    );
}

function rowCount(count: unknown): number {
  if (typeof count === "number" && count >= 0 && Math.floor(count) === count) return count;
  throw wrongValue("take takes a whole number of rows", count);
}

function expectFunction(
  call: string,
  f: unknown,
  parameters: string[],
  givesRows: boolean,
): (...args: unknown[]) => unknown {
  const shape = `(${parameters.join(", ")}) => …`;
  if (typeof f !== "function") throw wrongValue(`${call} takes a function, ${shape}`, f);
  if (types.isAsyncFunction(f))
    throw new Misuse(`${call} takes no async function. A job that must await is written as steps.`);
  if (types.isGeneratorFunction(f) && !givesRows) throw new Misuse(`${call} takes no generator. Use flatMap.`);
  // A built-in such as `parseInt` has optional parameters, which its `length` counts.
  if (f.length > parameters.length && !String(f).includes("[native code]"))
    throw new Misuse(
      `The function of ${call} is ${shape}, but this one takes ${f.length} arguments. Rows have no index.`,
    );
  return f as (...args: unknown[]) => unknown;
}
