// Counts and means by text keys, for the reducers in reducers/counts that many jobs share.

import { Count, field, Mean, param, Sum, totals } from "../../lib/index.ts";

/** By one name. */
export const counts = totals([field.text], { rows: Count });

/** By a group and a name. */
export const groupedCounts = totals([field.text, field.text], { rows: Count });

/** One number for the whole job. */
export const grandTotal = totals([], { total: Sum });

/** By one name, the means of several values that each row gives. */
export function means(values: number) {
  return totals([field.text], new Array<typeof Mean>(values).fill(Mean));
}

export function topParam(things: string, size: number) {
  return param.integer({ about: `how many ${things} to list`, default: size, min: 0 });
}
