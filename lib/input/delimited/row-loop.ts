import type { Bound } from "../rows/binding.ts";
import type { Pause } from "../rows/sink.ts";
import type { ColumnDecoder } from "./column-decoders.ts";

/** Where a run of rows has got to. `waiting` is set when the mapper returned a promise. */
export interface Cursor {
  row: number;
  waiting: Promise<unknown> | undefined;
}

/** Stops with the cursor on an odd row, at `end` or on a row that calls for a wait, or just after a pause falls due. */
export type RowLoop = (cursor: Cursor, end: number, odd: Uint8Array) => void;

export type Values = ColumnDecoder["values"];

/**
 * Compiles the loop that hands a mapper its rows, for these very columns. Each row is then a plain object of one
 * shape, which V8 need not even allocate once it has inlined the mapper. Names enter the code only as JSON strings.
 */
export function compileRowLoop(
  bound: readonly Bound[],
  columns: Values[],
  handle: (row: never) => unknown,
  pause: Pause,
): RowLoop {
  const fields = bound.map(({ key, optional }, i) => {
    const value =
      optional && columns[i] instanceof Float64Array ? `Number.isNaN(c${i}[i]) ? null : c${i}[i]` : `c${i}[i]`;
    return `${key === "__proto__" ? '["__proto__"]' : JSON.stringify(key)}: ${value}`;
  });
  const compile = new Function(
    "handle",
    "pause",
    "columns",
    `const [${bound.map((_, i) => `c${i}`)}] = columns;
    return (cursor, end, odd) => {
      let i = cursor.row;
      while (i < end && odd[i] === 0) {
        cursor.row = i;
        const result = handle({ ${fields} });
        if (result !== undefined && result instanceof Promise) { cursor.waiting = result; return; }
        i++;
        if (pause.due) break;
      }
      cursor.row = i;
    };`,
  );
  return compile(handle, pause, columns);
}
