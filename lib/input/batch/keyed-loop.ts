import { isOn } from "../../tuning/fast-paths.ts";
import type { Bound } from "../rows/binding.ts";
import type { RowParser } from "../rows/row-parser.ts";
import { column } from "../rows/table.ts";
import type { KeyedRows, TakesKeyedRows } from "../rows/totals-hooks.ts";
import type { Decoders, Values } from "./batch.ts";
import type { RowLoop } from "./row-loop.ts";

/**
 * The loop for a handler that `addingRows` made, which takes whole columns. Undefined unless the table is a key of text
 * and then numbers.
 */
export function keyedLoop<B>(
  parser: RowParser,
  columns: readonly Values[],
  taker: TakesKeyedRows | undefined,
  format: Decoders<B>,
): RowLoop<B> | undefined {
  if (taker === undefined || parser.table.range || parser.table.options.gatherBy) return undefined;
  const key = parser.bound.slice(0, taker.keyCells);
  const numbers = columns.slice(taker.keyCells);
  const isText = ({ column: kind, optional, members }: Bound) =>
    kind.parse === column.text.parse && optional && !kind.untrimmed && !members;
  if (!Array.isArray(parser.table.columns) || numbers.length !== taker.numberCells) return undefined;
  if (!key.every(isText) || !numbers.every((values) => values instanceof Float64Array)) return undefined;
  const usesDictionaries = isOn("dictionaryKeys");
  const copier = format.copierOf(key);
  return (cursor, end, slow, batch) => {
    const writeKeys: KeyedRows["writeKeys"] = (...range) => copier.copy(batch, ...range);
    const dictionary = usesDictionaries ? copier.dictionaryOf?.(batch) : undefined;
    const nextSlow = dictionary === undefined ? -1 : slow.indexOf(1, cursor.row);
    cursor.row = taker.takeRows(
      { numbers, writeKeys, dictionary },
      cursor.row,
      nextSlow < 0 ? end : Math.min(nextSlow, end),
    );
  };
}
