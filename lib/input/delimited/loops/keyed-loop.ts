import type { CellDecoder } from "../../bytes/encoding.ts";
import type { Bound } from "../../rows/binding.ts";
import type { RowParser } from "../../rows/row-parser.ts";
import { column } from "../../rows/table.ts";
import type { KeyedRows, TakesKeyedRows } from "../../rows/totals-hooks.ts";
import { CellCopier } from "../decode/cell-copier.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import type { RowLoop, Values } from "./row-loop.ts";

/**
 * The loop for a handler that `addingRows` made, which takes whole columns. Undefined unless the table is a key of text
 * and then numbers.
 */
export function keyedLoop(
  parser: RowParser,
  columns: readonly Values[],
  taker: TakesKeyedRows | undefined,
  text: CellDecoder,
): RowLoop | undefined {
  if (taker === undefined || parser.table.range || parser.table.options.gatherBy) return undefined;
  const key = parser.bound.slice(0, taker.keyCells);
  const numbers = columns.slice(taker.keyCells);
  const isText = ({ column: kind, optional, members }: Bound) =>
    kind.parse === column.text.parse && optional && !kind.untrimmed && !members;
  if (!Array.isArray(parser.table.columns) || numbers.length !== taker.numberCells) return undefined;
  if (!key.every(isText) || !numbers.every((values) => values instanceof Float64Array)) return undefined;

  const copier = new CellCopier(key, parser, text);
  return (cursor, end, _slow, tokenizer) => {
    const writeKeys: KeyedRows["writeKeys"] = (...range) => copier.copy(tokenizer as Tokenizer, ...range);
    cursor.row = taker.takeRows({ numbers, writeKeys }, cursor.row, end);
  };
}
