// Rows as the fields of a line: the key, the columns to sort by, and then the rest.
//
// Rows that tie are ordered by their other columns, by name. So those are written in the order of their names, and `sort`
// breaks the tie. Where the columns are known, each is a field. Otherwise the rest is two fields: the values, and then the
// row's own names. For `groupBy("city").sortBy("day")` a row is one of:
//
//     Oslo ⇥ #h20240501 ⇥ #a0.2 ⇥ tea
//     Oslo ⇥ #h20240501 ⇥ #a0.2  tea ⇥ ["city","day","item","amount"]

import { compile, literal } from "../../lines/codec/compile.ts";
import type { Field } from "../../lines/codec/fields.ts";
import { compareText } from "../../lines/sort/text-order.ts";
import type { Fields, Schema, SortColumn } from "../graph/nodes.ts";
import { decodeValue, descendingField, encodeValue, SEPARATOR, valueField, verbatimField } from "./values.ts";

/** The code that reads a column of `row`. A name such as `constructor` must not find what every object inherits. */
export function columnCode(name: string, row = "row"): string {
  const text = JSON.stringify(name);
  return name in {} ? `(Object.hasOwn(${row}, ${text}) ? ${row}[${text}] : undefined)` : `${row}[${text}]`;
}

/** For `["a", "b"]` it gives `(row) => [row["a"], row["b"]]`. */
export function columnsReader(names: readonly string[]): (row: unknown) => unknown[] {
  return compile(`(row) => [${names.map((name) => columnCode(name))}]`, {});
}

/** The inverse: `(values) => ({ "a": values[0], "b": values[1] })`. */
export function rowMaker(names: readonly string[]): (values: readonly unknown[]) => Fields {
  return compile(`(values) => ${literal(names, false, (i) => `values[${i}]`)}`, {});
}

/** Gives a function from a row to a key for a Map. Two rows get the same one if the shuffle would bring them together. */
export function mapKeyReader(keys: readonly string[]): (row: unknown) => unknown {
  const read = columnsReader(keys);
  const encode = (row: unknown) => `\0${read(row).map(encodeValue).join(SEPARATOR)}`;
  if (keys.length !== 1) return encode;
  const readOne = compile<(row: unknown) => unknown>(`(row) => ${columnCode(keys[0])}`, {});
  return (row) => {
    const value = readOne(row);
    return typeof value === "number" || (typeof value === "string" && value.charCodeAt(0) !== 0) ? value : encode(row);
  };
}

export interface RowLayout {
  /** The fields after the key's. */
  fields: Field<unknown>[];
  cellsOf(row: unknown): unknown[];
  rowOf(key: readonly unknown[], cells: readonly unknown[]): Fields;
}

export function rowLayout(schema: Schema, keys: readonly string[], order: readonly SortColumn[]): RowLayout {
  const sorted = order.map(({ name }) => name);
  const sortFields = order.map(({ isDescending }) => (isDescending ? descendingField : valueField));
  /** The columns that can be read back from the key and the sort fields, by their place among those. */
  const leading = [...keys, ...order.map(({ name, isDescending }) => (isDescending ? undefined : name))];
  const restOf = (names: readonly string[]) => names.filter((name) => !leading.includes(name)).sort(compareText);
  if (schema === undefined || schema.size === 0) return openLayout(sorted, sortFields, leading, restOf);

  const names = [...schema.keys()];
  const rest = restOf(names);
  const places = names.map((name) => [...leading, ...rest].indexOf(name));
  const cellCode = (i: number) => (places[i] < keys.length ? `key[${places[i]}]` : `cells[${places[i] - keys.length}]`);
  return {
    fields: [...sortFields, ...rest.map(() => valueField)],
    cellsOf: columnsReader([...sorted, ...rest]),
    rowOf: compile(`(key, cells) => ${literal(names, false, cellCode)}`, {}),
  };
}

/** In the list of a row's names, that of a column which is undefined stands in a list of its own. */
type WrittenName = string | [string];

/** For rows whose columns are not known. Neighbours mostly have the same ones, so what the last row needed is kept. */
function openLayout(
  sorted: string[],
  sortFields: Field<unknown>[],
  leading: (string | undefined)[],
  restOf: (names: readonly string[]) => string[],
): RowLayout {
  const readSorted = columnsReader(sorted);
  let written = { names: [] as string[], rest: [] as string[], text: "[]" };
  let read = { text: "[]", columns: [] as [name: string, place: number][] };
  return {
    fields: [...sortFields, verbatimField, verbatimField],
    cellsOf(given) {
      const row = given as Fields;
      const names = Object.keys(row);
      if (names.length !== written.names.length || names.some((name, i) => name !== written.names[i]))
        written = { names, rest: restOf(names), text: JSON.stringify(names) };
      const text = names.some((name) => row[name] === undefined)
        ? JSON.stringify(names.map((name): WrittenName => (row[name] === undefined ? [name] : name)))
        : written.text;
      return [...readSorted(row), written.rest.map((name) => encodeValue(row[name])).join(SEPARATOR), text];
    },
    rowOf(key, cells) {
      const [rest, text] = cells.slice(sorted.length) as string[];
      if (text !== read.text) {
        const names: WrittenName[] = JSON.parse(text);
        const all = [...leading, ...restOf(names.flat())];
        read = {
          text,
          columns: names.map((name) => (typeof name === "string" ? [name, all.indexOf(name)] : [name[0], -1])),
        };
      }
      const values = [
        ...key,
        ...cells.slice(0, sorted.length),
        ...(rest === "" ? [] : rest.split(SEPARATOR).map(decodeValue)),
      ];
      return Object.fromEntries(read.columns.map(([name, place]) => [name, place < 0 ? undefined : values[place]]));
    },
  };
}

/** Gives a function from a row to one text that sorts as the row does. Only equal rows have equal texts. */
export function sortTextReader(schema: Schema, order: readonly SortColumn[]): (row: unknown) => string {
  const { fields, cellsOf } = rowLayout(schema, [], order);
  return (row) =>
    cellsOf(row)
      .map((cell, i) => fields[i].write(cell))
      .join(SEPARATOR);
}
