import { compile, literal } from "../../../lines/codec/compile.ts";
import type { Pause } from "../../../totals/reader-hooks.ts";
import { waitFor } from "../../rows/handler-result.ts";
import type { RowParser } from "../../rows/row-parser.ts";
import type { ColumnDecoder } from "../decode/column-decoder.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";

/** Where a run of rows has got to. `waiting` is set when the mapper returned a promise. */
export interface Cursor {
  row: number;
  waiting: Promise<unknown> | undefined;
}

/** Stops with the cursor on a slow row, at `end` or on a row that calls for a wait, or just after a pause falls due. */
export type RowLoop = (cursor: Cursor, end: number, slow: Uint8Array, tokenizer?: Tokenizer) => void;

export type Values = ColumnDecoder["values"];

/**
 * Compiles the loop that hands a mapper its rows, for these very columns. Each row is then a plain object of one
 * shape, which V8 need not even allocate once it has inlined the mapper.
 */
export function compileRowLoop(
  { bound, table }: RowParser,
  columns: Values[],
  handle: (row: never) => unknown,
  pause: Pause,
): RowLoop {
  const cells = bound.map(({ optional }, i) =>
    optional && columns[i] instanceof Float64Array ? `Number.isNaN(c${i}[i]) ? null : c${i}[i]` : `c${i}[i]`,
  );
  // In a list each cell keeps its place in the table, whichever are picked and whichever is decoded first.
  const listed: string[] = [];
  for (const [i, { key }] of bound.entries()) listed[Number(key)] = cells[i];
  const keys = bound.map(({ key }) => key);
  const row = Array.isArray(table.columns) ? `[${listed}]` : literal(keys, false, (i) => cells[i]);
  return compile(
    `(cursor, end, slow) => {
      let i = cursor.row;
      while (i < end && slow[i] === 0) {
        cursor.row = i;
        const result = handle(${row});
        if (result !== undefined && (cursor.waiting = waitFor(result))) return;
        i++;
        if (pause.due) break;
      }
      cursor.row = i;
    }`,
    { handle, pause, waitFor, ...Object.fromEntries(columns.map((values, i) => [`c${i}`, values])) },
  );
}
