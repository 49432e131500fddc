import type { LineBuffer } from "../../../lib/lines/codec/line-buffer.ts";
import { cellOfField } from "../../../lib/lines/csv/result-cells.ts";
import { POWERS_OF_TEN, plainNumber } from "../../../lib/values/decimal.ts";
import { JobError } from "../../../lib/values/errors.ts";
import { printable } from "../../../lib/values/printable.ts";
import type { StoredType } from "../../../lib/values/stored-types.ts";
import type { PlannedOutput } from "../../plan/plan.ts";
import type { Stretch } from "./cells.ts";
import { type ParquetType, parquetTypeOf } from "./schema.ts";

/** Writes the fields of one column in Parquet's PLAIN encoding. A boolean takes a byte. */
export class PlainWriter {
  readonly type: ParquetType;
  /** A field with no escape is its own value. */
  readonly isText: boolean;
  private readonly physical: ParquetType["element"]["type"];

  constructor(
    private readonly column: PlannedOutput["columns"][number],
    private readonly stored: StoredType,
  ) {
    this.type = parquetTypeOf(stored);
    this.physical = this.type.element.type;
    this.isText = this.physical === "BYTE_ARRAY" && column[1] === "text";
  }

  /** Returns false for a null, which takes no room. `hasEscapes` is false if no field has a backslash. */
  write(out: LineBuffer, stretch: Stretch, start: number, end: number, hasEscapes: boolean): boolean {
    out.reserve(8);
    if (this.isText && !hasEscapes) {
      out.view.setInt32(out.at, end - start, true);
      out.at += 4;
      out.copy(stretch, start, end);
      return true;
    }
    return (
      this.writeShort(out, plainNumber(stretch.bytes, start, end, 46)) ||
      this.writeAny(out, stretch.bytes.toString("utf8", start, end))
    );
  }

  /** Writes a number of up to 15 digits with no string or BigInt between, and says whether it did. */
  private writeShort(out: LineBuffer, value: number): boolean {
    const { physical } = this;
    const { digits } = this.type;
    if (physical === "DOUBLE" && !Number.isNaN(value)) {
      out.view.setFloat64(out.at, value, true);
    } else if (digits !== undefined && physical !== "FIXED_LEN_BYTE_ARRAY") {
      const units = Math.round(value * POWERS_OF_TEN[digits.places]);
      const fits = units >= digits.least && units < digits.limit && Math.abs(units) < 1e15;
      if (!fits || units / POWERS_OF_TEN[digits.places] !== value) return false;
      out.view.setInt32(out.at, units, true);
      out.view.setInt32(out.at + 4, Math.floor(units / 2 ** 32), true);
    } else {
      return false;
    }
    out.at += physical === "INT32" ? 4 : 8;
    return true;
  }

  private writeAny(out: LineBuffer, field: string): boolean {
    const [name, declared, stored] = this.column;
    const cell = declared === "number" ? cellOfField(field, stored).trim() : cellOfField(field, stored);
    if (cell === "" && (stored === undefined || this.physical !== "BYTE_ARRAY")) return false;
    const value = this.type.physicalOf(this.physical === "DOUBLE" || this.type.digits ? cell.replace("E", "e") : cell);
    if (value === undefined) {
      throw new JobError(
        `The column ${name} is of the type ${this.stored}, which cannot hold "${printable(cell, 60)}". ` +
          "Its input's files may differ in their types: name one with the widest first, or write JSON Lines or CSV.",
      );
    }
    if (value instanceof Uint8Array) {
      out.reserve(4 + value.length);
      if (this.physical === "BYTE_ARRAY") out.at = out.bytes.writeInt32LE(value.length, out.at);
      out.bytes.set(value, out.at);
      out.at += value.length;
    } else if (this.physical === "BOOLEAN") out.byte(Number(value));
    else if (this.physical === "INT32") out.at = out.bytes.writeInt32LE(Number(value) | 0, out.at);
    else if (this.physical === "INT64") out.at = out.bytes.writeBigInt64LE(BigInt.asIntN(64, BigInt(value)), out.at);
    else out.at = out.bytes[this.physical === "FLOAT" ? "writeFloatLE" : "writeDoubleLE"](Number(value), out.at);
    return true;
  }
}
