import type { Question } from "../../protocol/file-format.ts";
import { dayNumber } from "../../values/calendar.ts";
import { Fraction } from "../../values/fraction.ts";
import { Misuse, wrongValue } from "../../values/misuse.ts";
import { isStoredType } from "../../values/stored-types.ts";
import { checkOptions } from "../../values/unknown-keys.ts";
import { warnOnce } from "../../values/warnings.ts";
import { parseList, parseObject, sameText } from "./nested.ts";
import type { Spelling } from "./spelling.ts";

/** How a cell becomes a value. */
export interface Column<T> {
  /** Gets the cell's trimmed text, never empty. Throws a BadRow. Must give the same value for the same text. */
  readonly parse: (text: string, spelling: Spelling) => T;
  /** What the reader may decode straight from bytes, in place of `parse`. */
  readonly direct?: "number" | "date";
  /** With `direct`, a number that a double would round is left to `parse`. */
  readonly exact?: boolean;
  /** What the file calls it, if not what the table does. So one column of a file can be read in two ways. */
  readonly name?: string;
  /** @internal See `column.cells`. */
  readonly members?: readonly string[];
  /** @internal */
  readonly types?: readonly (string | undefined)[];
  /** What this column's cells can show about their file's format, such as its decimal mark. */
  readonly shows?: readonly Question[];
  /** A missing value gives null. Otherwise it leaves the row out. */
  readonly optional?: boolean;
  readonly untrimmed?: boolean;
  /** Other names for the column, each with the way to read it under that name. */
  readonly aliases?: Readonly<Record<string, Column<T>>>;
}

const text: Column<string> = { parse: sameText };
const number: Column<number> = {
  direct: "number",
  shows: ["decimal"],
  parse: (cell, spelling) => spelling.number(cell),
};
const date: Column<number> = {
  direct: "date",
  shows: ["dateOrder"],
  parse: (cell, spelling) => spelling.moment(cell).date,
};

const time: Column<number> = {
  shows: ["dateOrder"],
  parse(cell, spelling) {
    const { date, seconds, fraction } = spelling.moment(cell);
    if (fraction !== undefined) warnOnce("time-fraction");
    return dayNumber(date) * 86400 + seconds;
  },
};

const preciseTime: Column<number> = {
  shows: ["dateOrder"],
  parse(cell, spelling) {
    const { date, seconds, fraction } = spelling.moment(cell);
    const whole = dayNumber(date) * 86400 + seconds;
    if (fraction === undefined) return whole;
    return whole >= 0 ? Number(`${whole}.${fraction}`) : Number(Fraction.of(`0.${fraction}`).plus(whole));
  },
};

function expectColumn<T>(what: string, declared: Column<T>): Column<T> {
  if (typeof declared?.parse === "function" && typeof declared === "object") return declared;
  throw wrongValue(
    `${what} must be a column`,
    declared,
    "Use column.text, column.number or their like, and not a field.",
  );
}

function expectColumns<C extends Columns>(call: string, columns: C): C {
  if (typeof columns !== "object" || columns === null)
    throw wrongValue(`${call} takes columns by name`, columns, `Write ${call}({ city: column.text }).`);
  for (const [name, declared] of Object.entries(columns)) expectColumn(`In ${call}, ${name}`, declared);
  return columns;
}

function expectNames(call: string, names: readonly string[]): readonly string[] {
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return names;
  throw wrongValue(
    `${call} takes the names of columns`,
    Array.isArray(names) ? names.find((name) => typeof name !== "string") : names,
  );
}

function expectType(type: string | undefined): string | undefined {
  if (!type || isStoredType(type)) return type || undefined;
  throw wrongValue("column.cells takes stored types second", type, "Give those of inputs.NAME.types.");
}

/** The kinds of column. For any other, write `{ parse }`. */
export const column = {
  /** Text, without the blanks around it. */
  text,
  /** Text with its blanks. Parquet and JSON have real nulls, so from them `NULL` and the empty text are text too. */
  untrimmed: { ...text, untrimmed: true } as Column<string>,
  /** A number, as that file writes them: `1,234.5` or `1.234,5`. */
  number,
  /** A date as the number YYYYMMDD. Any time of day is dropped. */
  date,
  /** A date and time as whole Unix seconds. A time with no offset is UTC. */
  time,
  /** The same with the part of a second, to the microsecond. */
  preciseTime,
  /** Gives null for a missing value, where other columns leave the row out. */
  optional: <T>(inner: Column<T>): Column<T | null> => ({
    ...expectColumn("The argument of column.optional", inner),
    optional: true,
  }),
  /** A list in JSON or Parquet, or a cell that holds one as JSON. */
  list<T>(inner: Column<T>): Column<T[]> {
    expectColumn("The argument of column.list", inner);
    return { parse: (cell, spelling) => parseList(inner, cell, spelling) as T[] };
  },
  /** The same for an object, of which these fields are read. */
  object<C extends Columns>(fields: C): Column<RowOf<C>> {
    expectColumns("column.object", fields);
    return { parse: (cell, spelling) => parseObject(fields, cell, spelling) as RowOf<C> };
  },
  /**
   * The text of several columns, as `field.cells` takes it. The name "" stands for an empty cell. With the stored types
   * that the result declares for them, the fields also tell the empty text from null, and `1` from `"1"`.
   */
  cells: (names: readonly string[], types?: readonly (string | undefined)[]): Column<string> => ({
    ...text,
    members: expectNames("column.cells", names),
    types: Array.isArray(types) ? types.map(expectType) : undefined,
  }),
  /** The column also goes by these names. */
  named: <T>(inner: Column<T>, ...names: string[]): Column<T> => ({
    ...expectColumn("The first argument of column.named", inner),
    aliases: {
      ...inner.aliases,
      ...Object.fromEntries(expectNames("column.named", names.flat()).map((name) => [name, inner])),
    },
  }),
};

/** For the option of the same name, which jobs may still give. */
export const parquet: object = {};

export interface TableOptions {
  /** The columns of a file with no header. Default: the table's own, in order. */
  order?: readonly string[];
  /** `required` refuses a file with no header, and `none` looks for none. */
  header?: "required" | "none";
  /** Rows may be short; the cells that they lack are missing values. */
  ragged?: boolean;
  /** Given the first rows of a file with no header, may name its columns. */
  recognize?: (rows: readonly string[][]) => string[] | undefined;
  /** The columns of a job's part files that this table should know even in a pipe, where nothing names them. */
  saved?: readonly string[];
  /** The table has every column of its files: one more stops the job, and an optional one may be absent from a file. */
  complete?: boolean;
  /** An optional column may be absent from some files. It is null in their rows, and a note says so. */
  mergeSchema?: boolean;
  /** A file that lacks this column gives it the file's own name, less its extensions, as `AAPL.csv` gives its ticker. */
  fromFileName?: string;
  /**
   * Lets rows reach the mapper out of order, gathered by this text column, which is quicker for totals of thousands
   * of keys. The mapper must then not be async, and a BadRow that it throws fails the job.
   */
  gatherBy?: string;
  /** Has no effect, since every table reads Parquet. */
  parquet?: typeof parquet;
}

const OPTIONS: (keyof TableOptions)[] = [
  "order",
  "header",
  "ragged",
  "recognize",
  "saved",
  "complete",
  "mergeSchema",
  "fromFileName",
  "gatherBy",
  "parquet",
];

export type Columns = Readonly<Record<string, Column<unknown>>>;
export type RowOf<C extends Columns> = { [N in keyof C]: C[N] extends Column<infer T> ? T : never };
type NumberColumn<R> = { [N in keyof R]: R[N] extends number ? N : never }[keyof R] & string;

/** A table as the reader sees it, without the type of its rows. */
export type TableSpec = Pick<Table<never>, "columns" | "options" | "picked" | "range">;

/** The columns that a kind of file has, and which of its cells and rows a mapper wants. */
export class Table<R> {
  constructor(
    readonly columns: Columns,
    readonly options: TableOptions,
    readonly picked: readonly string[] = Object.keys(columns),
    readonly range?: { name: string; low: number; high: number },
  ) {}

  /** Only these columns are read, and only they can make a row bad or incomplete. */
  pick<N extends keyof R & (string | number)>(...names: N[]): Table<Pick<R, N>> {
    return new Table(
      this.columns,
      this.options,
      names.flat().map((name) => this.known("pick", name)),
      this.range,
    );
  }

  /** Only rows with a number or date from `low` to `high` inclusive. The others are dropped before any more is read. */
  between(name: NumberColumn<R>, low: number, high: number): Table<R> {
    const bound = (given: unknown, open: number) => {
      if (given === undefined || given === null) return open;
      if (typeof given !== "object" && !Number.isNaN(Number(given))) return Number(given);
      throw wrongValue("between takes numbers", given, "A date is the number YYYYMMDD, and a time is Unix seconds.");
    };
    const range = { name: this.known("between", name), low: bound(low, -Infinity), high: bound(high, Infinity) };
    if (this.columns[range.name].parse === text.parse)
      throw new Misuse(`between takes a column of numbers or dates, but ${name} is text. Declare it as one of those.`);
    if (this.range !== undefined && this.range.name !== range.name)
      throw new Misuse(
        `A table has one range, and this one has it on ${this.range.name}. Test ${name} in the handler.`,
      );
    return new Table(this.columns, this.options, this.picked, range);
  }

  private known(call: string, name: unknown): string {
    if (Object.hasOwn(this.columns, String(name))) return String(name);
    throw new Misuse(
      `${call}: the table has no column ${String(name)}. Its columns are ${Object.keys(this.columns).join(", ")}.`,
    );
  }
}

/**
 * Declares the columns that a mapper reads, as in `table({ city: column.text })`. Columns by name give rows that are
 * objects. A list of columns, each with its `name`, gives lists.
 */
export function table<C extends Columns>(columns: C, options?: TableOptions): Table<RowOf<C>>;
export function table<const C extends readonly (Column<unknown> & { name: string })[]>(
  columns: C,
  options?: TableOptions,
): Table<{ -readonly [I in keyof C]: C[I] extends Column<infer T> ? T : never }>;
export function table(columns: object, options: TableOptions = {}): TableSpec {
  checkOptions("table", options, OPTIONS);
  if (![undefined, "required", "none"].includes(options.header) && typeof options.header !== "boolean")
    throw wrongValue('The option header is "required" or "none"', options.header);
  // A header is found unasked, so only `false` says something.
  const header = (options.header as unknown) === false ? "none" : options.header;
  return new Table(expectColumns("table", columns as Columns), { ...options, header });
}

export function expectTable(call: string, given: unknown): void {
  if (Array.isArray(Object(given).picked)) return;
  throw wrongValue(`${call} takes a table`, given, "Declare its columns with table({ city: column.text }).");
}
