import type { Param, Params, ValuesOf } from "./params.ts";

/** A word of a command, or the value of a script's flag. A Param stands for what the user gave for it. */
export type Argument = string | number | boolean | Param<unknown> | SideFile;

export type SideFile =
  /** The files of one of the job's inputs, shipped whole to every task. */
  | { input: string }
  /** The output of an earlier step, shipped whole to every task. */
  | { step: string }
  /** A file of the project, shipped to every task. */
  | { file: string };

/** What a stage that is a function is given. */
export interface StageCall<P extends Params = Params> {
  params: ValuesOf<P>;
  /** The paths of each of its step's `files`. */
  files: Record<string, string[]>;
}

/**
 * TypeScript checks a method's parameters loosely. Declaring the function as one lets a job with any params be assigned
 * to `Job`.
 */
interface Inline<P extends Params> {
  run(call: StageCall<P>): unknown;
}

/** A mapper, combiner or reducer. A function does what a script's body would. Paths start at the folder that holds `jobs/`. */
export type Stage<P extends Params = Params> =
  | Inline<P>["run"]
  | string
  | { script: string; flags: Record<string, Argument | readonly string[] | undefined> }
  | { command: readonly Argument[] };

/** Lines for a step: one of the job's inputs or an earlier step, by name, through a mapper if there is one. */
export interface Source<P extends Params = Params> {
  from: string;
  map?: Stage<P>;
}

/** One pass of MapReduce: mappers, a shuffle, and a reducer. */
export interface Step<P extends Params = Params> {
  /** What messages, `from`, `{ step }` and `--until` call it. */
  name?: string;
  /** One mapper reads the step before, or the job's first input. Without one, lines pass as they are. */
  map?: Stage<P> | readonly Source<P>[];
  /** May run any number of times, or never, on any share of a mapper's sorted output. It must keep the keys. */
  combine?: Stage<P>;
  /** Without one the step is map-only. */
  reduce?: Stage<P>;
  /** Shipped to the stages that are functions, which get their paths by these names. */
  files?: Record<string, SideFile>;
  /** Set to 1 when the reducer must see every line, as for a top ten. `--reducers` governs the other steps. */
  reducers?: 1;
  /** For a last step with no reducer: the result keeps the order of its sources, their files and their rows. */
  keepsOrder?: boolean;
  /** For a last step with no reducer: its lines are partitioned and sorted all the same, as by Hadoop's identity reducer. */
  shuffles?: boolean;
  /** How many leading fields pick the reducer. Default 1. */
  partitionBy?: number;
}

export interface Input<P extends Params = Params> {
  about: string;
  optional?: boolean;
  /**
   * Read the input's column names before planning, for a job whose output columns depend on them. `true` looks at every
   * file, and reads JSON to its end. A function names the columns that matter, and the search ends when they are found.
   */
  header?: boolean | Wanted<P>["names"];
  /** Beside `header: true`: names that the job needs. If they stand on another line than the header, the error says so. */
  needs?: Wanted<P>["names"];
}

/** A method for the same reason as `Inline`. */
interface Wanted<P extends Params> {
  names(params: ValuesOf<P>): readonly string[];
}

/** The type of a result's column. */
export type ColumnType = "text" | "number";
export type DeclaredType = ColumnType | "numberOrText";

export interface Output {
  /**
   * Text in a `number` column fails the job. `numberOrText` is a number column that may hold text too, as a least value may.
   * In a list, a column that is passed on from an input may add its stored type, which JSON Lines and Parquet then keep.
   */
  columns: Record<string, DeclaredType> | readonly (readonly [name: string, type: DeclaredType, stored?: string])[];
  /**
   * Rows appear in the byte order of their lines, unless the last step has `reducers: 1` or `keepsOrder`.
   * This many leading fields are there only to be sorted by, and are not shown.
   */
  sortFields?: number;
  /** The rows to show when there are none, such as a count of 0. Hadoop drops what a reducer with no input prints. */
  whenEmpty?: readonly (readonly (string | number)[])[];
  /** A line for the summary, such as a flag that would have made this call quicker. */
  advice?: string;
}

/** What `--plot` draws. `x`, `y` and `color` name output columns. */
export interface Chart {
  /** `ranking` is a bar for each row, in order; `map` is a scatter plot with equal scales. */
  kind: "line" | "bar" | "ranking" | "map";
  title: string;
  x: string;
  y: string;
  color?: string;
  /** Turns a cell of `x` into YYYY-MM-DD, to get a time axis. */
  date?: (cell: string) => string;
}

/** Filled for an input that is declared with `header`. */
export interface InputFacts {
  columns: string[];
  /** By name, the stored types of the columns that come from Parquet or JSON, such as `int32` or `decimal(9,2)`. */
  types?: Record<string, string>;
  /** An estimate, as text: compressed files and Parquet are taken to be ten times as large. */
  size?: { bytes: number; rows: number };
}

/** What is known of a call when its steps are planned. */
export interface Call<P extends Params> {
  params: ValuesOf<P>;
  /** The inputs that were given. */
  inputs: Record<string, InputFacts | undefined>;
}

type Planned<T, P extends Params> = T | ((call: Call<P>) => T);

/** What `job` declares. */
export interface Job<P extends Params = Params> {
  /** The first line is the summary in `millrace list`. */
  about: string;
  /** Each becomes a flag that takes files. */
  inputs: Record<string, Input<P>>;
  /** Each becomes a flag that takes a value: `dateFormat` is `--date-format`. */
  params?: P;
  /** Throws a UsageError for values that do not go together. */
  validate?(params: ValuesOf<P>): void;
  /** Values for inputs and parameters, used when no input is given. Paths start at the folder that holds `jobs/`. */
  sample?: Record<string, string>;
  steps: Planned<readonly Step<P>[], P>;
  /** The result's columns. */
  output: Planned<Output, P>;
  /** What `--plot` draws. */
  chart?: Planned<Chart | undefined, P>;
  /** @internal */
  [COMPILED]?: { hasJoin(params: ValuesOf<P>): boolean };
}

/**
 * @internal Marks a job that was compiled from a pipeline. The planner then gives it its inputs' sizes if it has a join, and
 * an empty file for an optional input, and sorts its result whatever its number of reducers.
 */
export const COMPILED = Symbol.for("millrace.compiled");

/** @internal Holds an Error whose stack says where a job was declared. Every copy of the library has the same symbol. */
export const DECLARED = Symbol.for("millrace.declared");
