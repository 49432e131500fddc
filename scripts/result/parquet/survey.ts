// A column that a job declares a number, or that came from JSON, has no one type in Parquet. A first pass over the result
// gives it the plainest that keeps every cell.

import { holdsJson, NOT_FINITE, unmarked } from "../../../lib/lines/codec/typed-cells.ts";
import { survivesAsDouble } from "../../../lib/values/decimal.ts";
import type { StoredType } from "../../../lib/values/stored-types.ts";
import type { PlannedOutput } from "../../plan/plan.ts";
import { Stretch } from "./cells.ts";

const DECIMAL_DIGITS = 38;

/** What a column's cells have in common. */
class Survey {
  private whole = 0;
  private places = 0;
  private areDoubles = true;
  private arePlain = true;
  private areLongs = true;
  /** For a column of JSON: the types of its cells, where all numbers count as one. */
  private readonly kinds = new Set<string>();

  constructor(private readonly isJson: boolean) {}

  get type(): StoredType {
    const [kind = "string", another] = this.kinds;
    if (this.isJson && (kind !== "number" || another !== undefined)) return another === undefined ? kind : "string";
    if (this.areLongs) return "int64";
    if (this.areDoubles) return "double";
    return this.arePlain && this.whole + this.places <= DECIMAL_DIGITS
      ? `decimal(${DECIMAL_DIGITS},${this.places})`
      : "string";
  }

  add(bytes: Buffer, start: number, end: number): void {
    if (start === end || this.addShort(bytes, start, end)) return;
    const field = bytes.toString("latin1", start, end);
    const kind = !this.isJson ? "number" : !holdsJson(field, "any") ? "string" : jsonKindOf(unmarked(field));
    this.kinds.add(kind);
    if (kind === "number" && field.trim() !== "") this.addNumber(field.trim());
  }

  /** Most numbers are up to 15 digits with no leading zero, and need no string. */
  private addShort(bytes: Buffer, start: number, end: number): boolean {
    const first = bytes[start] === 45 ? start + 1 : start;
    let point = end;
    for (let at = first; at < end; at++) {
      if (bytes[at] === 46 && point === end) point = at;
      else if ((bytes[at] - 48) >>> 0 > 9) return false;
    }
    if (end - first > 15 || point === first || point === end - 1 || (bytes[first] === 48 && point > first + 1))
      return false;
    if (this.isJson) this.kinds.add("number");
    this.areLongs &&= point === end;
    this.whole = Math.max(this.whole, point - first);
    this.places = Math.max(this.places, end - point - 1);
    return true;
  }

  private addNumber(cell: string): void {
    const [, whole, fraction = "", exponent] = /^[-+]?(?=\.?\d)(\d*)(?:\.(\d*))?(e[-+]?\d+)?$/i.exec(cell) ?? [];
    this.areDoubles &&= NOT_FINITE.test(cell) || (whole !== undefined && survivesAsDouble(cell.replace("+", "")));
    this.arePlain &&= whole !== undefined && exponent === undefined;
    this.areLongs &&=
      this.arePlain && !cell.includes(".") && (whole.length < 19 || BigInt.asIntN(64, BigInt(cell)) === BigInt(cell));
    this.whole = Math.max(this.whole, whole?.length ?? 0);
    this.places = Math.max(this.places, fraction.length);
  }
}

function jsonKindOf(json: string): string {
  return /^[[{]/.test(json) ? "json" : /^[tf]/.test(json) ? "boolean" : "number";
}

/** The type in which each column is written. `lines` are read only if some column needs that. */
export async function surveyTypes(output: PlannedOutput, lines: AsyncIterable<Buffer>): Promise<StoredType[]> {
  const surveys = output.columns.map(([, type, stored]) =>
    (stored ?? type) === "number" || stored === "any" ? new Survey(stored === "any") : undefined,
  );
  for await (const bytes of surveys.some(Boolean) ? lines : []) {
    for (const stretch = new Stretch(bytes, output); stretch.next(); ) {
      const { marks, stride, rows } = stretch;
      for (const [column, survey] of surveys.entries())
        for (let mark = column; survey && mark < rows * stride; mark += stride)
          survey.add(bytes, marks[mark] + 1, marks[mark + 1]);
    }
  }
  return output.columns.map(([, , stored], column) => surveys[column]?.type ?? stored ?? "string");
}
