import type { SchemaElement } from "hyparquet";
import { POWERS_OF_TEN } from "../../values/decimal.ts";
import { shortFloat } from "../../values/stored-text.ts";
import { isNumberType } from "../../values/stored-types.ts";
import type { ValueList } from "./column-cursor.ts";
import type { PageWindow } from "./page-window.ts";
import { JULIAN_EPOCH, type LogicalType, logicalTypeOf, type Physical } from "./values.ts";

const WIDTHS: Record<string, number> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

/** Values in Parquet's PLAIN encoding. They stay where they lie in the window, until something asks for them. */
export class PlainValues implements ValueList {
  length = 0;
  readonly type: LogicalType;
  /** What `numbers` gives: their values, or for dates and timestamps their Unix microseconds. */
  readonly holds: "numbers" | "moments" | undefined;
  /** For BYTE_ARRAY: where each value's length stands in the window, which its bytes follow. One more ends the last. */
  readonly starts: Int32Array;
  private first = 0;
  private readonly width: number;
  private readonly doubles: Float64Array;
  private hasDoubles = false;

  constructor(
    private readonly element: SchemaElement,
    readonly window: PageWindow,
    room: number,
    readonly isDictionary: boolean,
  ) {
    this.type = logicalTypeOf(element);
    this.width = element.type === "BYTE_ARRAY" ? 0 : (WIDTHS[element.type ?? ""] ?? element.type_length);
    const isPlainNumber = isNumberType(this.type.stored) && this.width > 0 && element.logical_type?.type !== "FLOAT16";
    this.holds = isPlainNumber ? "numbers" : /^(date|timestamp)/.test(this.type.stored) ? "moments" : undefined;
    this.starts = new Int32Array(this.width === 0 ? room + 1 : 0);
    this.doubles = new Float64Array(this.holds ? room : 0);
  }

  /** Takes the window's next values in place of those before. */
  read(count: number): void {
    const { window, starts, width } = this;
    let size = count * width;
    for (let i = 0; width === 0 && i < count; i++) {
      window.need(size + 4);
      starts[i] = size;
      size += 4 + window.view.getUint32(window.at + size, true);
    }
    window.need(size);
    if (width === 0) starts[count] = size;
    for (let i = 0; width === 0 && i <= count; i++) starts[i] += window.at;
    this.first = window.at;
    this.length = count;
    this.hasDoubles = false;
    window.at += size;
  }

  at(id: number): unknown {
    return this.type.logical(this.physicalAt(id));
  }

  /** NaN stands for each value that a double would round, or that is not finite. */
  numbers(): Float64Array {
    if (!this.hasDoubles) {
      if (this.holds === "moments") this.readMoments();
      else if (this.element.type === "DOUBLE" || this.element.type === "FLOAT") this.readFloats();
      else this.readDecimals();
    }
    this.hasDoubles = true;
    return this.doubles;
  }

  private physicalAt(id: number): Physical {
    const { bytes, view } = this.window;
    const at = this.first + id * this.width;
    switch (this.element.type) {
      case "BYTE_ARRAY":
        return bytes.subarray(this.starts[id] + 4, this.starts[id + 1]);
      case "INT32":
        return view.getInt32(at, true);
      case "INT64":
        return view.getBigInt64(at, true);
      case "INT96":
        return (BigInt(view.getInt32(at + 8, true)) << 64n) | view.getBigUint64(at, true);
      case "FLOAT":
        return view.getFloat32(at, true);
      case "DOUBLE":
        return view.getFloat64(at, true);
      default:
        return bytes.subarray(at, at + this.width);
    }
  }

  private readFloats(): void {
    const { doubles, first, length, width } = this;
    const { view } = this.window;
    for (let i = 0; i < length; i++) {
      const value =
        width === 8 ? view.getFloat64(first + 8 * i, true) : shortFloat(view.getFloat32(first + 4 * i, true));
      doubles[i] = Number.isFinite(value) ? value : Number.NaN;
    }
  }

  /** Integers too. Up to 15 digits both sides of the division are exact, so its result is the nearest double. */
  private readDecimals(): void {
    const { doubles, first, length, width } = this;
    const { view } = this.window;
    const isBigEndian = this.element.type === "FIXED_LEN_BYTE_ARRAY";
    const least = this.type.stored.startsWith("uint") ? -1 : -1e15;
    const scale = POWERS_OF_TEN[this.type.places] ?? Number.NaN;
    for (let i = 0, at = first; i < length; i++, at += width) {
      let units = isBigEndian ? view.getInt8(at) : width === 4 ? view.getInt32(at, true) : int64At(view, at);
      for (let n = 1; isBigEndian && n < width; n++) units = units * 256 + view.getUint8(at + n);
      doubles[i] = units > least && units < 1e15 ? units / scale : Number.NaN;
    }
  }

  private readMoments(): void {
    const { doubles, first, length, width } = this;
    const { view } = this.window;
    const { places } = this.type;
    for (let i = 0, at = first; i < length; i++, at += width) {
      const days = width === 8 ? 0 : view.getInt32(at + width - 4, true) - (width === 12 ? JULIAN_EPOCH : 0);
      const rest =
        width === 4 ? 0 : places === 9 ? thousandthAt(view, at) : int64At(view, at) * (places === 3 ? 1000 : 1);
      const micros = days * 86_400_000_000 + rest;
      doubles[i] = Number.isSafeInteger(micros) ? micros : Number.NaN;
    }
  }
}

function int64At(view: DataView, at: number): number {
  return view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
}

/** A thousandth of a 64-bit integer, or NaN if that is not whole. 2³² is 4,294,967 thousands and 296. */
function thousandthAt(view: DataView, at: number): number {
  const high = view.getInt32(at + 4, true);
  const rest = high * 296 + view.getUint32(at, true);
  return rest % 1000 === 0 ? high * 4_294_967 + rest / 1000 : Number.NaN;
}
