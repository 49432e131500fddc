// Unless a flag says how cells are quoted, that is a guess from the head. These rules tell when a record disproves it.

import type { Quoting } from "../../../protocol/file-format.ts";
import { MAX_CELLS } from "./arena.ts";
import { Walker } from "./walk.ts";

const scratch = new Int32Array(MAX_CELLS + 1);

/**
 * Gives an error message if another way of quoting would read this record better. `walker` has just read the record,
 * from `start` to `next`. If it failed to, `next` is negative.
 */
export function otherQuoting(bytes: Buffer, start: number, next: number, walker: Walker, width: number) {
  if (walker.quote === "none") return undefined;
  const isSound = next >= 0 && !walker.irregular && walker.cells === width;
  /** Where the record ends, if that quoting reads it with nothing amiss. */
  const endWith = (quote: Quoting, from: number) => {
    const other = new Walker(walker.delimiter, quote);
    const end = other.walk(bytes, from, true, scratch, 0);
    return end >= 0 && !other.irregular && other.cells === width ? end : undefined;
  };

  const other = walker.quote === "double" ? "backslash" : "double";
  const end = isSound ? undefined : endWith(other, start);
  if (end !== undefined && bytes.subarray(start, end).includes('\\"')) {
    return other === "backslash"
      ? 'this row writes a quote inside quotes as \\", which none at the head of the file does. Pass --quote backslash.'
      : 'a backslash ends a quoted cell here, but at the head of the file \\" is a quote inside quotes. Pass --quote double or --quote backslash.';
  }

  // With commas and semicolons quotes are the rule, but many programs write tabs with none.
  if (next < 0 || width < 2 || walker.delimiter === 44 || walker.delimiter === 59) return undefined;
  if (isSound && bytes.indexOf(10, start) >= next - 1) return undefined;
  let at: number | undefined = start;
  let lines = 0;
  for (; at !== undefined && at < next; lines++) at = endWith("none", at);
  return at === undefined || (lines === 1 && walker.cells === width)
    ? undefined
    : "a quote here may join cells or lines, or may be just a character. Pass --quote double or --quote none.";
}
