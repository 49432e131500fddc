// A reduce-side join. Each mapper emits rows as wide as the result, with the other side's cells left empty,
// and the reducer lays one side's cells over the other's.

import { emitter, type Field, field, param, records, type Stage } from "../../lib/index.ts";

/** `held` sorts first, so a key's held rows reach the reducer before those that stream past them. */
export type Side = "held" | "streamed";

/** Cells stay escaped on their way through the reducer, which never looks inside them. */
export const escaped: Field<string> = { write: (text) => text, read: (text) => text };

/** By join key: the side, and then the cells. An empty key matches nothing. */
export function joinRows(width: number) {
  return records([escaped], new Array<Field<string>>(1 + width).fill(escaped));
}

/** A function that emits one side's rows. `cells` fill the result's columns from `first` on. */
export function sideEmitter(side: Side, width: number, first = 0) {
  const emit = emitter(joinRows(width));
  const row = [side, ...new Array<string>(width).fill("")];
  return (key: string, cells: readonly (string | null)[]): void => {
    for (let i = 0; i < cells.length; i++) row[1 + first + i] = field.text.write(cells[i] ?? "");
    emit([field.text.write(key)], row);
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

/** It prints the join key before the cells, as a sort field. `held` says which side of `type` is the held one. */
export function joinReducer(width: number, type = "inner", held: "left" | "right" = "left"): Stage {
  const keepHeld = keepsUnmatched(type, held);
  const keepStreamed = keepsUnmatched(type, held === "left" ? "right" : "left");
  return { script: "reducers/join/overlay.ts", flags: { width, keepHeld, keepStreamed } };
}
