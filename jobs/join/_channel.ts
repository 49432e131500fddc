// A reduce-side join. Each mapper emits rows as wide as the result, with the other side's cells left empty,
// and the reducer lays one side's cells over the other's.

import { emitter, type Field, field, param, records, type Stage } from "../../lib/index.ts";

/** `held` sorts first, so a key's held rows reach the reducer before those that stream past them. */
export type Side = "held" | "streamed";

/** By join key: the side, and then the cells, which the reducer never parses. An empty key matches nothing. */
export const joinRows = records([field.text], { side: field.text as Field<Side>, cells: field.cells });

/** A function that emits one side's rows. `cells` fill the result's columns from `first` on. */
export function sideEmitter(side: Side, width: number, first = 0) {
  const emit = emitter(records([field.text], new Array<Field<string>>(1 + width).fill(field.text)));
  const row = [side, ...new Array<string>(width).fill("")];
  return (key: string, cells: readonly (string | null)[]): void => {
    for (let i = 0; i < cells.length; i++) row[1 + first + i] = cells[i] ?? "";
    emit([key], row);
  };
}

export const joinType = param.choice({
  about: "which rows with no match are kept",
  of: ["inner", "left", "right", "full"],
  default: "inner",
});

export function keepsUnmatched(type: string, side: "left" | "right"): boolean {
  return type === side || type === "full";
}

export const overlayParams = {
  width: param.integer({ about: "how many cells each row has", min: 1 }),
  keepHeld: param.switch({ about: "also print held rows that have no match" }),
  keepStreamed: param.switch({ about: "also print streamed rows that have no match" }),
  split: param.optional(
    param.integer({ about: "a pair has this many cells of the streamed row, and then the held row's", min: 1 }),
  ),
  keyless: param.switch({ about: "do not print the key" }),
  unpaired: param.switch({ about: "print no pairs" }),
  watchMatches: param.switch({ about: "warn if nothing matches; the held side is the right one" }),
};

/**
 * Its reducer prints the join key before the cells, as a sort field. `held` names the side, left or right, that the
 * reducer keeps in memory.
 */
export function joinReducer(
  width: number,
  type = "inner",
  held: "left" | "right" = "left",
  more: { split?: number; keyless?: boolean; unpaired?: boolean; watchMatches?: boolean } = {},
): Stage {
  const keepHeld = keepsUnmatched(type, held);
  const keepStreamed = keepsUnmatched(type, held === "left" ? "right" : "left");
  return { script: "reducers/join/overlay.ts", flags: { width, keepHeld, keepStreamed, ...more } };
}
