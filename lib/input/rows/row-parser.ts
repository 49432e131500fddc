// The slow path from a record to a row. It takes the rows that the batch decoders leave, and defines what those
// decoders must give for the others.

import { field } from "../../lines/codec/fields.ts";
import { holdsJson, markedField } from "../../lines/codec/typed-cells.ts";
import type { ColumnFormat, FileFormat } from "../../protocol/file-format.ts";
import { BadRow, FormatError } from "../../values/errors.ts";
import { Digits, parseJsonObject, RawJson, textOf, valueAt } from "../json/objects.ts";
import { exactValueAt, wholeValueAt } from "../json/source-text.ts";
import { hasSecondObject } from "../json/to-lines.ts";
import { type Bound, bind } from "./binding.ts";
import { columnFormat, hasWidth, isBlank } from "./file-format.ts";
import type { FormatFlags } from "./format-flags.ts";
import { isNothing } from "./missing.ts";
import { RepeatedHeader } from "./repeated-header.ts";
import { demand, NO_VALUE, type Spelling, STORED, spellingOf } from "./spelling.ts";
import { column, type TableSpec } from "./table.ts";

export type ParsedRow = Record<string, unknown>;

/** Why a record gave no row, other than being bad. */
export class NoRow {
  constructor(
    readonly why: "blank" | "empty" | "header" | "out of range" | "missing",
    readonly column = "",
  ) {}
}

const BLANK = new NoRow("blank");
const EMPTY = new NoRow("empty");
const HEADER = new NoRow("header");
const OUT_OF_RANGE = new NoRow("out of range");

/** A column as found in the file, with the readers of its numbers and dates. */
export interface ParsedColumn extends Bound {
  members?: ParsedColumn[];
  own: ColumnFormat;
  spelling: Spelling;
  /** Its cells have types, and are passed on unchanged: they are not trimmed, and only a null is missing. */
  isWhole: boolean;
}

/**
 * Says whether a column can be decoded straight to numbers or to dates. One that may also hold text can be only if the
 * file's head showed which it holds.
 */
export function directKind({ column: kind, own, constant }: ParsedColumn): "number" | "date" | undefined {
  return constant !== undefined || (kind.shows?.includes("holds") && own.holds !== "numbers") ? undefined : kind.direct;
}

export class RowParser {
  readonly bound: ParsedColumn[];
  readonly header: RepeatedHeader;
  /** The places of the columns that a complete table lacks, which must stay empty. */
  readonly guarded: number[] = [];
  private readonly markers: Set<string>;
  private readonly stored: Spelling;
  private readonly taken: Set<string>;

  constructor(
    readonly table: TableSpec,
    readonly format: FileFormat,
    readonly flags: FormatFlags,
  ) {
    const isTyped = ({ index, constant }: Bound) =>
      constant === undefined && (format.syntax === "parquet" || format.syntax === "jsonl" || !!format.types?.[index]);
    const parsed = (bound: Bound, isMember = false): ParsedColumn => {
      const isOwn = bound.constant === undefined && bound.column.parse !== column.text.parse;
      const own = isOwn ? columnFormat(format, bound.name) : { ...STORED, dateOrder: flags.dateOrder ?? "mdy" };
      const isWhole = isTyped(bound) && !isOwn && (isMember || bound.column.untrimmed === true);
      const members = bound.members?.map((member) => parsed(member, true));
      return { ...bound, members, own, isWhole, spelling: spellingOf(own, bound.name, flags) };
    };
    this.bound = bind(table, format).map((bound) => parsed(bound));
    this.header = new RepeatedHeader(format);
    this.markers = new Set(flags.missing?.map((text) => text.trim()));
    this.stored = spellingOf(STORED, "", flags);
    this.taken = new Set(this.bound.flatMap((bound) => bound.members ?? bound).map(({ name }) => name));
    for (const [index, name] of table.options.complete ? format.names.entries() : []) {
      if (format.spare.includes(name) && !this.taken.has(name)) this.guarded.push(index);
      else if (name !== "") this.refuseExtra(name);
    }
  }

  /** The value of a cell, for the decoders. Undefined if its row must take the slow path. */
  valueIfSound(bound: ParsedColumn, cell: unknown): unknown {
    try {
      const value = this.valueOf(bound, cell);
      return value === null && !bound.optional ? undefined : value;
    } catch {
      return undefined;
    }
  }

  /** A cell of text as the field of a line. */
  fieldOf(bound: ParsedColumn, cell: unknown): string {
    const text = this.valueOf(bound, cell) as string | null;
    return text === null ? "" : markedField(text, typeof cell === "string", bound.type);
  }

  /** `line` is given for a part file with types, since the cells have lost their marks. */
  fromCells(cells: readonly string[], line?: string): ParsedRow | NoRow {
    const { names, types } = this.format;
    if (isBlank(cells)) return cells.length > 1 || names.length === 1 ? EMPTY : BLANK;
    if (cells.length > 1 && this.header.matches(cells)) return HEADER;
    if (!hasWidth(cells, this.format)) {
      throw new BadRow(`${cells.length} ${cells.length === 1 ? "cell" : "cells"} where ${names.length} are expected`);
    }
    const filled = this.guarded.find((index) => cells[index]?.trim());
    if (filled !== undefined) {
      throw new FormatError(`column ${filled + 1} has no name, and no value before this one. Name it in the header.`);
    }
    const fields = line?.split("\t") ?? [];
    return this.assemble(({ index, isWhole }) => {
      if (!isWhole) return cells[index];
      if (fields[index] === "") return null;
      return holdsJson(fields[index], types?.[index] ?? "") ? new RawJson(cells[index]) : cells[index];
    });
  }

  fromJson(line: string): ParsedRow | NoRow {
    const text = line.trim();
    if (text === "") return BLANK;
    const record = parseJsonObject(text);
    if (record === undefined)
      throw new BadRow(hasSecondObject(text) ? "several JSON objects on one line" : "not a JSON object");
    if (this.table.options.complete) for (const key in record) this.refuseExtra(key);
    return this.assemble(({ name, column, isWhole }) => {
      if (isWhole) return wholeValueAt(record, name, text);
      const value = valueAt(record, name);
      const isDouble = typeof value === "number" && column.direct === "number" && !column.exact;
      return typeof value === "string" || (isDouble && Number.isFinite(value))
        ? value
        : exactValueAt(record, name, text);
    });
  }

  fromRecord(record: ParsedRow): ParsedRow | NoRow {
    return this.assemble((bound) => valueAt(record, bound.name));
  }

  /** Whether a file's column is one that the table lacks. */
  isExtra(name: string): boolean {
    return !this.taken.has(name) && name !== "";
  }

  private refuseExtra(name: string): void {
    if (!this.isExtra(name)) return;
    throw new FormatError(
      `it has a column named ${name}, which was not seen when the job was planned. Name this file first, or for JSON list the field in --columns.`,
    );
  }

  private assemble(cellOf: (bound: ParsedColumn) => unknown): ParsedRow | NoRow {
    const { range } = this.table;
    const cells = this.bound.map((bound) => (bound.members ? undefined : (bound.constant ?? cellOf(bound))));
    // A row that turns out bad or out of range still votes on its columns' formats.
    for (const [i, { column, own, name }] of this.bound.entries()) {
      for (const question of column.shows ?? []) demand(own, name, question, cells[i]);
    }
    const row = (Array.isArray(this.table.columns) ? [] : {}) as ParsedRow;
    let missing: string | undefined;
    for (const [i, bound] of this.bound.entries()) {
      const value = bound.members ? this.joined(bound.members, cellOf) : this.valueOf(bound, cells[i]);
      if (value === null && !bound.optional) missing ??= bound.name;
      if (typeof value === "number" && bound.key === range?.name && (value < range.low || value > range.high)) {
        return OUT_OF_RANGE;
      }
      if (bound.key === "__proto__") Object.defineProperty(row, bound.key, { value, enumerable: true });
      else row[bound.key] = value;
    }
    return missing === undefined ? row : new NoRow("missing", missing);
  }

  private joined(members: readonly ParsedColumn[], cellOf: (bound: ParsedColumn) => unknown): string {
    const texts = members.map((member) => this.fieldOf(member, member.constant ?? cellOf(member)));
    return field.cells.read(texts.join("\t"));
  }

  private valueOf(bound: ParsedColumn, cell: unknown): unknown {
    if (cell === undefined || cell === null) return null;
    const isNumber = typeof cell === "number";
    if (isNumber && bound.column.direct === "number" && Number.isFinite(cell) && this.markers.size === 0) return cell;
    const text = textOf(cell);
    if (bound.isWhole)
      return this.markers.size > 0 && this.markers.has(text.trim()) ? null : Object.is(cell, -0) ? "-0" : text;
    try {
      return this.parseText(bound, text, isNumber || cell instanceof Digits ? this.stored : bound.spelling);
    } catch (error) {
      if (error === NO_VALUE) return null;
      throw isBadRow(error) ? new BadRow(error.message, bound.name, text) : error;
    }
  }

  private parseText({ column }: ParsedColumn, cell: string, spelling: Spelling): unknown {
    const text = column.untrimmed ? cell : cell.trim();
    return isNothing(text) || (this.markers.size > 0 && this.markers.has(text)) ? null : column.parse(text, spelling);
  }
}

export function isBadRow(error: unknown): error is BadRow {
  return error instanceof Error && error.name === "BadRow";
}
