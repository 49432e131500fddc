// A pipeline as plain data: a graph with a node for each operator, which points at the nodes that it reads.

import type { Table } from "../../input/rows/table.ts";
import type { Aggregate, JoinType } from "./types.ts";

export type Fields = Record<string, unknown>;

/** Takes the rows that an operator gives, one at a time. */
export type Push = (row: unknown) => void;

/** What is known of a column before any row is seen. A `number` or a `scalar` may be null, and needs no check. */
export type ColumnKind = "number" | "scalar" | "any";

/** The columns that every row has, in their order. Undefined where only the rows can tell, as after `map`. */
export type Schema = ReadonlyMap<string, ColumnKind> | undefined;

export interface SortColumn {
  name: string;
  isDescending: boolean;
}

/** A call in the job's code, such as `groupBy("city")`. */
export interface OperatorCall {
  /** The method's name. */
  label: string;
  /** Its stack leads to the job's line. */
  origin: Error;
  /** The columns that it names. */
  names: string[];
}

interface Common extends OperatorCall {
  /** The calls of `groupBy` and `sortBy` that are part of this operator. */
  earlierCalls: OperatorCall[];
  parents: Node[];
  schema: Schema;
  /** Whether an outer join may have left this column out of every row. */
  mayLack(name: string): boolean;
  /** The rows have an order, from a dataset's `sortBy`. */
  isOrdered: boolean;
}

export type Operator =
  | { kind: "input"; input: string; table: Table<unknown> | undefined }
  | { kind: "map" | "flatMap" | "filter"; f: (row: unknown) => unknown }
  | { kind: "union" }
  | { kind: "distinct" }
  | { kind: "sort"; order: SortColumn[] }
  | { kind: "aggregate"; keys: string[]; aggregates: [string, Aggregate][]; isWhole: boolean }
  /** With no `order` of its own, it takes rows in the order that they have kept from an earlier `sortBy`. */
  | { kind: "take"; keys: string[]; order: SortColumn[] | undefined; count: number }
  | { kind: "mapGroups"; keys: string[]; order: SortColumn[]; f: (key: Fields, rows: Iterable<unknown>) => unknown }
  | { kind: "join"; keys: string[]; type: JoinType; broadcast: boolean | undefined }
  | { kind: "result" };

export type Node = Common & Operator;
export type NodeOf<Kind extends Node["kind"]> = Node & { kind: Kind };

/** The rows of `node.parents[side]`, as they enter `node`. */
export interface Edge {
  node: Node;
  side: number;
}

export function isRowOperator(node: Node): node is NodeOf<"map" | "flatMap" | "filter"> {
  return node.kind === "map" || node.kind === "flatMap" || node.kind === "filter";
}

/** Each node that leads to this one, once, and after all that it reads. */
export function nodesUpTo(last: Node, seen = new Set<Node>()): Set<Node> {
  if (!seen.has(last)) for (const parent of last.parents) nodesUpTo(parent, seen);
  return seen.add(last);
}

export function callsOf(node: Node): OperatorCall[] {
  return [...node.earlierCalls, node];
}
