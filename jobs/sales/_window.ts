import { param } from "../../lib/index.ts";

export const window = param.integer({ about: "how many days a sale counts, from its own", default: 3, min: 1 });

/** The day number of the first Monday after a day. Day 0 was a Thursday. */
export function nextMonday(day: number): number {
  return day + 7 - ((((day + 3) % 7) + 7) % 7);
}
