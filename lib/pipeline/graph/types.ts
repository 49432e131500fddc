// The types of a pipeline. A dataset's type is that of its rows, which each operator works out from its arguments.

import type { Columns, RowOf, Table } from "../../input/rows/table.ts";
import type { Accumulator } from "../../lines/codec/channels.ts";
import type { Fraction } from "../../values/fraction.ts";

/** The columns of rows of type R. After `union`, a column that only some rows have counts too. */
export type Names<R> = R extends object ? keyof R & string : never;
type Cell<R, N> = R extends unknown ? (N extends keyof R ? R[N] : undefined) : never;
/** To an operator, an absent column is null. */
type Value<R, N> = Exclude<Cell<R, N>, undefined> | (undefined extends Cell<R, N> ? null : never);
type NumberNames<R> = { [N in Names<R>]: NonNullable<Cell<R, N>> extends number ? N : never }[Names<R>];
/** The same type as one object, which is how an editor then shows it. */
type Flat<T> = { [N in keyof T]: T[N] } & {};
type Without<R, K> = { [N in keyof R as Exclude<N, K>]: R[N] };
type Key<R, K extends string> = { [N in K]: Value<R, N> };

/** What `desc` gives. */
export interface Descending<N extends string = string> {
  readonly descending: N;
}

type SortKey<R> = Names<R> | Descending<Names<R>>;

/** What the functions of `agg` give. */
export interface CountAggregate {
  readonly kind: "count";
}

export interface ColumnAggregate<Kind, N> {
  readonly kind: Kind;
  readonly name: N;
}

export interface ByAggregate<N, B> extends ColumnAggregate<"minBy" | "maxBy", N> {
  readonly by: B;
}

export interface OwnAggregate<N, T> extends ColumnAggregate<"of", N> {
  readonly accumulator: new () => Accumulator;
  readonly read: (accumulator: never) => T;
}

export type Aggregate<N = string, Numeric = N> =
  | CountAggregate
  | ColumnAggregate<"sum" | "mean", Numeric>
  | ColumnAggregate<"min" | "max", N>
  | ByAggregate<N, N>
  | OwnAggregate<N, unknown>;

type Aggregates<R> = Record<string, Aggregate<Names<R>, NumberNames<R>>>;

/** `Empty` is null for a whole dataset, which may have no rows, and `never` for a group, which has some. */
type Aggregated<R, A, Empty> = A extends CountAggregate
  ? number
  : A extends OwnAggregate<string, infer T>
    ? T extends Fraction
      ? number
      : T extends undefined
        ? null
        : T
    : A extends ByAggregate<infer N, infer B>
      ? Value<R, N> | Extract<Value<R, B>, null> | Empty
      : A extends ColumnAggregate<infer Kind, infer N>
        ? (Kind extends "sum" | "mean" ? number | Extract<Value<R, N>, null> : Value<R, N>) | Empty
        : never;

export type JoinType = "inner" | "left" | "right" | "full" | "semi" | "anti";

interface JoinOptions<K, T> {
  /** The columns that must be equal. A null matches nothing, and `[]` pairs every row with every row. */
  on: readonly K[];
  /** Default `inner`. `semi` keeps the rows that have a match, and `anti` those that have none. */
  type?: T;
  /** `true` holds the other side in each task, and `false` shuffles it. By default its size decides. The result is the same. */
  broadcast?: boolean;
}

type Shared<L, R, K> = Exclude<Names<L> & Names<R>, K>;

/** Asks for an option that cannot be given, so that the error names the column. */
type NoClash<L, R, K, T> = T extends "semi" | "anti"
  ? unknown
  : [Shared<L, R, K>] extends [never]
    ? unknown
    : string extends Names<L> | Names<R>
      ? unknown
      : { "rename this column, which both sides have": Shared<L, R, K> };

type Joined<L, R, K extends string, T> = T extends "semi" | "anti"
  ? L
  : Flat<
      T extends "left"
        ? L & Partial<Without<R, K>>
        : T extends "right"
          ? Partial<Without<L, K>> & R
          : T extends "full"
            ? { [N in K]: Cell<L | R, N> } & Partial<Without<L, K> & Without<R, K>>
            : L & Without<R, K>
    >;

/** One of a job's inputs. */
export interface PipelineInput {
  /** Its lines of text. */
  lines(): Dataset<string>;
  /** Its rows of CSV, TSV, JSON or Parquet, with these columns. */
  rows<R>(table: Table<R>): Dataset<R>;
  rows<C extends Columns>(columns: C): Dataset<RowOf<C>>;
}

/** Rows that a job will compute. Each operator gives a new dataset, and nothing runs until the job does. */
export interface Dataset<R> {
  /** One row for each row. */
  map<T>(f: (row: R) => T): Dataset<T>;
  /** Any number of rows for each row. `f` may return a list, or be a generator. */
  flatMap<T>(f: (row: R) => Iterable<T> & object): Dataset<T>;
  /** The rows for which `f` is true. */
  filter<T extends R>(f: (row: R) => row is T): Dataset<T>;
  filter(f: (row: R) => unknown): Dataset<R>;
  /** Groups the rows that are equal in these columns. Null is a key like any other. */
  groupBy<K extends Names<R> = never>(...names: K[]): Groups<R, K>;
  /** One row, also if there were none: `aggregate({ rows: agg.count() })`. */
  aggregate<A extends Aggregates<R>>(aggregates: A): Dataset<{ -readonly [N in keyof A]: Aggregated<R, A[N], null> }>;
  /** As in SQL. A row with no match lacks the other side's columns. */
  join<S, K extends Names<R> & Names<S> = never, T extends JoinType = "inner">(
    other: Dataset<S>,
    options: JoinOptions<K, T> & NoClash<R, S, K, T>,
  ): Dataset<Joined<R, S, K, T>>;
  /** The rows of both, duplicates included. */
  union<S>(other: Dataset<S>): Dataset<R | S>;
  /** Each different row once. */
  distinct(): Dataset<R>;
  /** The order lasts through `take`, `map`, `flatMap` and `filter`, into the result. Ties go by the other columns. */
  sortBy(...names: SortKey<R>[]): Dataset<R>;
  /** The first rows. With no `sortBy`, rows are in the order of their columns. */
  take(count: number): Dataset<R>;
}

/** What `groupBy` gives. K names the key's columns. */
export interface Groups<R, K extends string> {
  /** One row for each group: its key's columns, and then these. */
  aggregate<A extends Aggregates<R>>(
    aggregates: A,
  ): Dataset<Flat<Key<R, K> & { -readonly [N in keyof A]: Aggregated<R, A[N], never> }>>;
  /** Orders the rows within each group, for `take` and `mapGroups`. */
  sortBy(...names: SortKey<R>[]): Groups<R, K>;
  /** The first rows of each group. */
  take(count: number): Dataset<R>;
  /** Any number of rows for each group. `rows` is streamed, once, in the group's order. */
  mapGroups<T>(f: (key: Key<R, K>, rows: Iterable<R>) => Iterable<T> & object): Dataset<T>;
}
