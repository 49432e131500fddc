// The general path from a record to a row. It takes what the batch decoder leaves, and defines what that must match.

import { BadRow, JobError } from "../../values/errors.ts";
import { digitsOf, parseJsonObject, textOf } from "../json/objects.ts";
import { type Bound, bind, knownNames } from "./binding.ts";
import type { Form, Note } from "./form.ts";
import { nameKey } from "./names.ts";
import type { Spelling } from "./spelling.ts";
import { column, type TableSpec } from "./table.ts";

export type Row = Record<string, unknown>;

/** Why a record gave no row, other than being bad. `none` is a blank row or a repeated header. */
export class NoRow {
  constructor(
    readonly why: "none" | "out of range" | "missing",
    readonly column = "",
  ) {}
}

const NONE = new NoRow("none");
const OUT_OF_RANGE = new NoRow("out of range");

/** The value of a cell's text; null when it is empty or NULL. */
export function parseCell({ column }: Bound, cell: string, spelling: Spelling): unknown {
  const text = column.untrimmed ? cell : cell.trim();
  return text === "" || text === "NULL" ? null : column.parse(text, spelling);
}

export class RowParser {
  readonly bound: Bound[];
  readonly notes = new Set<Note>();
  private readonly known: Set<string>;
  private readonly headerKeys: string[];

  constructor(
    readonly table: TableSpec,
    readonly form: Form,
    readonly spelling: Spelling,
  ) {
    this.bound = bind(table, form.names, form.syntax === "jsonl");
    // A mapper that only counts rows still needs a cell, to tell them from blank rows and repeated headers.
    if (this.bound.length === 0 && form.names.length > 0) {
      this.bound.push({ key: "", name: form.names[0], index: 0, column: column.text, optional: true });
    }
    this.headerKeys = form.names.map(nameKey);
    this.known = new Set([...knownNames(table), ...this.headerKeys.filter((key) => key !== "")]);
  }

  /** Whether a cell could be part of a header that `cat` has put among the rows. */
  mayBeHeader(cell: string): boolean {
    return cell.length < 64 && this.known.has(nameKey(cell));
  }

  fromCells(cells: readonly string[]): Row | NoRow {
    if (isBlank(cells) || this.isRepeatedHeader(cells)) return NONE;
    const { names, leastCells } = this.form;
    if (cells.length < leastCells || (cells.length > names.length && !isBlank(cells.slice(names.length)))) {
      throw new BadRow(`${cells.length} ${cells.length === 1 ? "cell" : "cells"} where ${names.length} are expected`);
    }
    return this.assemble((bound) => cells[bound.index]);
  }

  fromJson(line: string): Row | NoRow {
    const text = line.trim();
    if (text === "") return NONE;
    const record = parseJsonObject(text);
    if (record === undefined) throw new BadRow("not a JSON object");
    if (this.table.options.complete && Object.keys(record).some((key) => !this.form.names.includes(key))) {
      this.notes.add("late-keys");
    }
    return this.assemble((bound) => {
      const value = valueNamed(record, bound.name);
      return typeof value === "number" && bound.column.direct !== "number" ? digitsOf(value, text) : value;
    });
  }

  fromRecord(record: Row): Row | NoRow {
    return this.assemble((bound) => record[bound.name]);
  }

  private assemble(cellOf: (bound: Bound) => unknown): Row | NoRow {
    const { range } = this.table;
    const row: Row = {};
    let missing: string | undefined;
    for (const bound of this.bound) {
      const value = this.valueOf(bound, cellOf(bound));
      if (value === null && !bound.optional) missing ??= bound.name;
      if (typeof value === "number" && bound.key === range?.name && (value < range.low || value > range.high)) {
        return OUT_OF_RANGE;
      }
      if (bound.key === "__proto__") Object.defineProperty(row, bound.key, { value, enumerable: true });
      else row[bound.key] = value;
    }
    return missing === undefined ? row : new NoRow("missing", missing);
  }

  private valueOf(bound: Bound, cell: unknown): unknown {
    if (cell === undefined || cell === null) return null;
    if (typeof cell === "number" && bound.column.direct === "number" && Number.isFinite(cell)) return cell;
    const text = textOf(cell);
    try {
      return parseCell(bound, text, this.spelling);
    } catch (error) {
      throw isBadRow(error) ? new BadRow(error.message, bound.name, text) : error;
    }
  }

  private isRepeatedHeader(cells: readonly string[]): boolean {
    if (cells.length < 2 || this.form.syntax === "part" || !this.mayBeHeader(cells[this.bound[0]?.index] ?? "")) {
      return false;
    }
    const keys = cells.map(nameKey);
    const named = keys.filter((key) => key !== "");
    if (new Set(named.filter((key) => this.known.has(key))).size < Math.max(2, named.length * 0.6)) return false;
    const moved = (bound: Bound) =>
      keys[bound.index] !== this.headerKeys[bound.index] &&
      (keys.includes(this.headerKeys[bound.index]) || this.headerKeys.includes(keys[bound.index]));
    if (!this.bound.some(moved)) return true;
    throw new JobError("a second header has the columns in another order. Give the files one by one, not joined.");
  }
}

export function isBadRow(error: unknown): error is BadRow {
  return error instanceof Error && error.name === "BadRow";
}

export function valueNamed(record: Row, name: string): unknown {
  if (Object.hasOwn(record, name)) return record[name];
  const key = nameKey(name);
  return Object.entries(record).find(([other]) => nameKey(other) === key)?.[1];
}

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell.trim() === "");
}
