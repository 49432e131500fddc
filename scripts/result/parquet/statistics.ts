import type { Statistics } from "./metadata.ts";
import type { ParquetType } from "./schema.ts";

/** The least and greatest of some plain values, by which a reader can skip their row group. Some types go without. */
export function boundsOf({ type, converted_type: older = "UTF8" }: ParquetType["element"], values: Buffer): Statistics {
  if (values.length === 0 || older.startsWith("UINT")) return {};
  if (type === "BYTE_ARRAY") return textBounds(values);
  if (type !== "INT32" && type !== "INT64" && type !== "FLOAT" && type !== "DOUBLE") return {};
  const view = new DataView(values.buffer, values.byteOffset, values.length);
  const [width, isFloat] = [type === "INT32" || type === "FLOAT" ? 4 : 8, !type.startsWith("INT")];
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 0; at < values.length; at += width) {
    let value: number;
    if (isFloat) value = width === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
    else
      value = width === 4 ? view.getInt32(at, true) : view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  // The format asks for the zero that takes in both.
  if (isFloat) return Number.isNaN(least) ? {} : { min_value: least || -0, max_value: most || 0 };
  if (!Number.isSafeInteger(least) || !Number.isSafeInteger(most)) return longBounds(view);
  const isLong = width === 8 || older === "DECIMAL";
  return isLong ? { min_value: BigInt(least), max_value: BigInt(most) } : { min_value: least, max_value: most };
}

function longBounds(view: DataView): Statistics {
  let [least, most] = [view.getBigInt64(0, true), view.getBigInt64(0, true)];
  for (let at = 8; at < view.byteLength; at += 8) {
    const value = view.getBigInt64(at, true);
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { min_value: least, max_value: most };
}

/** Each text follows its length. */
function textBounds(values: Buffer): Statistics {
  const view = new DataView(values.buffer, values.byteOffset);
  const isBefore = (a: number, b: number) => {
    const [ofA, ofB] = [view.getInt32(a, true), view.getInt32(b, true)];
    // Most differ within four bytes, which compare as one number.
    if (ofA >= 4 && ofB >= 4 && view.getUint32(a + 4) !== view.getUint32(b + 4))
      return view.getUint32(a + 4) < view.getUint32(b + 4);
    for (let i = 4; i < 4 + ofA && i < 4 + ofB; i++)
      if (values[a + i] !== values[b + i]) return values[a + i] < values[b + i];
    return ofA < ofB;
  };
  let [least, most] = [0, 0];
  for (let at = 0; at < values.length; at += 4 + view.getInt32(at, true)) {
    if (isBefore(at, least)) least = at;
    else if (isBefore(most, at)) most = at;
  }
  const [min, max] = [least, most].map((at) => values.subarray(at + 4, at + 4 + view.getInt32(at, true)));
  // Long ones would swell the footer.
  return min.length + max.length > 256 ? {} : { min_value: new Uint8Array(min), max_value: new Uint8Array(max) };
}
