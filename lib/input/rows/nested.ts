// Lists and objects, which reach a column as JSON from JSON Lines, from Parquet, and from a cell of CSV.

import { survivesAsDouble } from "../../values/decimal.ts";
import { BadRow } from "../../values/errors.ts";
import { isObject, parseLenientJson, textOf, valueAt } from "../json/objects.ts";
import { isNothing } from "./missing.ts";
import { NO_VALUE, type Spelling, STORED, spellingOf } from "./spelling.ts";

/** What of a Column matters inside a cell. */
interface Inner {
  parse(text: string, spelling: Spelling): unknown;
  optional?: boolean;
  untrimmed?: boolean;
  name?: string;
  aliases?: object;
}

const stored = /* @__PURE__ */ spellingOf(STORED, "", {});

/** A number that a double would round becomes text, so that a long id keeps its digits. */
function parseJson(text: string): unknown {
  const exact = (token: string) => (token[0] === '"' || survivesAsDouble(token) ? token : `"${token}"`);
  return parseLenientJson(/[\d.]{16}/.test(text) ? text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi, exact) : text);
}

/** What `column.text` and `column.untrimmed` parse with. */
export const sameText = (cell: string) => cell;

function parseInner(inner: Inner, value: unknown, spelling: Spelling, where: string): unknown {
  if (inner.untrimmed && inner.parse === sameText && typeof value === "string") return value;
  const whole = textOf(value ?? "");
  const text = inner.untrimmed ? whole : whole.trim();
  try {
    if (!isNothing(text))
      return inner.parse(text, typeof value === "number" || /^-?\d+\.\d{4,}$/.test(text) ? stored : spelling);
  } catch (error) {
    if (error !== NO_VALUE) throw error instanceof BadRow ? new BadRow(`${where}: ${error.message}`) : error;
  }
  if (inner.optional) return null;
  throw new BadRow(`${where} has no value (column.optional allows that)`);
}

export function parseList(inner: Inner, text: string, spelling: Spelling): unknown[] {
  const list = parseJson(text);
  if (!Array.isArray(list)) throw new BadRow("not a list");
  return list.map((item, index) => parseInner(inner, item, spelling, `item ${index + 1}`));
}

export function parseObject(columns: Readonly<Record<string, Inner>>, text: string, spelling: Spelling): object {
  const object = parseJson(text);
  if (!isObject(object)) throw new BadRow("not an object");
  const entries = Object.entries(columns).map(([key, inner]) => {
    const values = [inner.name ?? key, ...Object.keys(inner.aliases ?? {})].map((name) => valueAt(object, name));
    return [
      key,
      parseInner(
        inner,
        values.find((value) => value !== undefined),
        spelling,
        key,
      ),
    ];
  });
  return Object.fromEntries(entries);
}
