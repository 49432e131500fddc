// The columns that can be known before a pipeline runs. Rows of known columns are shuffled without their names.
//
// The runner and the job's file have each their own copy of `column`, so only a task can tell the columns' kinds. Those may
// save a check, but must never shape the plan.

import { type Column, column, type Table } from "../../input/rows/table.ts";
import type { ColumnKind, Node, Schema } from "./nodes.ts";
import type { Aggregate, JoinType } from "./types.ts";

export function tableSchema({ columns, picked }: Table<unknown>): Schema {
  return Array.isArray(columns) ? undefined : new Map(picked.map((name) => [name, kindOfColumn(columns[name])]));
}

function kindOfColumn({ parse, aliases = {} }: Column<unknown>): ColumnKind {
  if (Object.values(aliases).some((alias) => alias.parse !== parse)) return "any";
  const isNumber = [column.number, column.date, column.time, column.preciseTime].some((kind) => kind.parse === parse);
  return isNumber ? "number" : parse === column.text.parse ? "scalar" : "any";
}

/** A sum may overflow, so unlike a count it is not known to be a finite number. */
export function aggregateSchema(rows: Schema, keys: string[], aggregates: [string, Aggregate][]): Schema {
  const kindOf = (name: string) => rows?.get(name) ?? "any";
  const kindOfAggregate = (one: Aggregate) =>
    one.kind === "count" || one.kind === "mean"
      ? "number"
      : one.kind === "of" || one.kind === "sum"
        ? "any"
        : kindOf(one.name);
  return new Map([
    ...keys.map((name) => [name, kindOf(name)] as const),
    ...aggregates.map(([name, one]) => [name, kindOfAggregate(one)] as const),
  ]);
}

export function unionSchema(a: Schema, b: Schema): Schema {
  if (!a || !b || JSON.stringify([...a.keys()]) !== JSON.stringify([...b.keys()])) return undefined;
  return new Map([...a].map(([name, kind]) => [name, kind === b.get(name) ? kind : "any"]));
}

/** The left columns, and then the right ones that are no keys. */
export function pairSchema(left: Schema, right: Schema): Schema {
  return left && right && new Map([...left, ...[...right].filter(([name]) => !left.has(name))]);
}

export function joinedColumns(
  left: Node,
  right: Node,
  keys: string[],
  type: JoinType,
): Pick<Node, "schema" | "mayLack"> {
  if (type === "semi" || type === "anti") return { schema: left.schema, mayLack: left.mayLack };
  const absent = { inner: [], left: [right], right: [left], full: [left, right] }[type];
  return {
    schema: type === "inner" ? pairSchema(left.schema, right.schema) : undefined,
    mayLack: (name) =>
      left.mayLack(name) ||
      right.mayLack(name) ||
      (!keys.includes(name) && absent.some(({ schema }) => schema?.has(name) ?? true)),
  };
}
