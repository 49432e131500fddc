// The result as Parquet, a row group at a time. A first pass gives each number column the plainest type that keeps every digit.

import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { survivesAsDouble } from "../../lib/values/decimal.ts";
import type { PlannedOutput } from "../plan/plan.ts";

const GROUP = { cells: 500_000, characters: 32 * 1024 * 1024 };
const DECIMAL_DIGITS = 38;

interface Stored {
  element: Omit<SchemaElement, "name">;
  convert(cell: string): unknown;
}

const TEXT: Stored = { element: { type: "BYTE_ARRAY", converted_type: "UTF8" }, convert: (cell) => cell };

/** What a number column's cells have in common. */
class Digits {
  private whole = 0;
  private places = 0;
  private areDoubles = true;
  private arePlain = true;
  private areLongs = true;

  add(cell: string): void {
    const [, whole, fraction = "", exponent] = /^[-+]?(?=\.?\d)(\d*)(?:\.(\d*))?(e[-+]?\d+)?$/i.exec(cell) ?? [];
    this.areDoubles &&= whole !== undefined && survivesAsDouble(cell.replace("+", ""));
    this.arePlain &&= whole !== undefined && exponent === undefined;
    this.areLongs &&=
      this.arePlain && !cell.includes(".") && (whole.length < 19 || BigInt.asIntN(64, BigInt(cell)) === BigInt(cell));
    this.whole = Math.max(this.whole, whole?.length ?? 0);
    this.places = Math.max(this.places, fraction.length);
  }

  get stored(): Stored {
    const { places: scale } = this;
    if (this.areLongs) return { element: { type: "INT64" }, convert: BigInt };
    if (this.areDoubles) return { element: { type: "DOUBLE" }, convert: Number };
    if (!this.arePlain || this.whole + scale > DECIMAL_DIGITS) return TEXT;
    const precision = DECIMAL_DIGITS;
    return {
      element: { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, converted_type: "DECIMAL", precision, scale },
      convert(cell) {
        const [whole, fraction = ""] = cell.split(".");
        return BigInt(whole + fraction.padEnd(scale, "0"));
      },
    };
  }
}

/** Returns the number of rows. `batches` gives them anew on each call. An empty cell is null. */
export async function writeParquet(
  columns: PlannedOutput["columns"],
  batches: () => AsyncIterable<string[][]>,
  write: (data: Buffer) => Promise<void> | void,
): Promise<number> {
  const digits = columns.map(([, type]) => (type === "number" ? new Digits() : undefined));
  const cellOf = (row: string[], column: number) => (digits[column] ? row[column].trim() : row[column]);
  for await (const rows of digits.some(Boolean) ? batches() : [])
    for (const [column, seen] of digits.entries())
      for (const row of seen ? rows : []) if (cellOf(row, column) !== "") seen?.add(cellOf(row, column));
  const stored = digits.map((seen) => seen?.stored ?? TEXT);

  const writer = new ByteWriter();
  const schema = columns.map(
    ([name], column): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...stored[column].element }),
  );
  const file = new ParquetWriter({ writer, schema: [{ name: "root", num_children: schema.length }, ...schema] });
  const send = async () => {
    await write(Buffer.from(writer.buffer, 0, writer.index));
    writer.index = 0;
  };
  const columnData = columns.map(([name]) => ({ name, data: [] as unknown[] }));
  let [count, held, characters] = [0, 0, 0];
  const endGroup = async () => {
    await file.write({ columnData, rowGroupSize: held });
    for (const column of columnData) column.data = [];
    held = characters = 0;
    await send();
  };
  for await (const rows of batches()) {
    for (const row of rows) {
      for (const [column, { data }] of columnData.entries()) {
        const cell = cellOf(row, column);
        data.push(cell === "" ? null : stored[column].convert(cell));
        characters += cell.length;
      }
      count++;
      // Groups end by the rows alone, so the bytes do not depend on how the lines were batched.
      if (++held * columns.length >= GROUP.cells || characters >= GROUP.characters) await endGroup();
    }
  }
  if (held > 0) await endGroup();
  await file.finish();
  await send();
  return count;
}
