// Where the mapper of tables/group puts a row's values.
//
// Most columns hold plain numbers, and for those the library can add whole columns at once, with no call for each row.
// But a least or greatest value may be text or a time, a number may have more digits than a double, and a distinct value
// needs a line of its own. Only the rows that have such a value reach the mapper's handler.

import { emitter } from "../../../lib/index.ts";
import type { Value } from "./extremes.ts";
import { type Grouping, groupTotals } from "./grouping.ts";
import type { GroupRow } from "./rows.ts";

/** A median keeps every value, so totals are sent on after this many values of all medians together. */
const MOST_MEDIAN_VALUES = 2 ** 20;

type Handler = (row: GroupRow) => unknown;

export function groupEmitters(grouping: Grouping) {
  const mostRows = MOST_MEDIAN_VALUES / grouping.median.length;
  const ofNumbers = emitter(groupTotals(grouping, true), { mostRows });
  const ofAnyValues = emitter(groupTotals(grouping), { mostRows });
  const ofDistinct = emitter(groupTotals(grouping, true));
  const prefixes = grouping.distinct.map((_, index) => `${index} `);
  const hasDistinct = prefixes.length > 0;
  return {
    /** The group's Count, and then an accumulator for each of the row's values. */
    totalsOf(key: readonly string[]): { add(value?: Value | null): void }[] {
      return hasDistinct ? ofAnyValues(...key, "") : ofAnyValues(...key);
    },
    /** Looking a key up is enough to have its line emitted, and a value that repeats is emitted once. */
    emitDistinct(key: readonly string[], column: number, value: Value): void {
      ofDistinct(...key, prefixes[column] + String(value));
    },
    /** A handler that does what `addRow` does, but lets the library add rows of plain numbers a column at a time. */
    byColumns: (addRow: Handler): Handler => (hasDistinct ? addRow : ofNumbers.addingRows(addRow)),
  };
}
