import { compile, literal } from "../../lines/codec/compile.ts";
import { waitFor } from "../rows/handler-result.ts";
import type { RowParser } from "../rows/row-parser.ts";
import type { Pause } from "../rows/totals-hooks.ts";
import type { Values } from "./batch.ts";

/** Where a run of rows has got to. `waiting` is set when the mapper returned a promise. */
export interface Cursor {
  row: number;
  waiting: Promise<unknown> | undefined;
}

/**
 * Calls the mapper for each row from the cursor on. Stops at `end`, at a slow-path row, at a row whose handler returned
 * a promise, or after a row that made totals due to be printed.
 */
export type RowLoop<B = unknown> = (cursor: Cursor, end: number, slow: Uint8Array, batch: B) => void;

/**
 * Compiles the loop that hands a mapper its rows, for these very columns. Each row is then a plain object of one shape,
 * which V8 need not even allocate once it has inlined the mapper. For a table of `city` and `amount` its core is:
 *
 *     while (i < end && slow[i] === 0) { handle({ "city": c0[i], "amount": c1[i] }); i++; }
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
