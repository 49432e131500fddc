// When a mapper's totals must be printed, so that its memory stays bounded.

import { threshold } from "../tuning/fast-paths.ts";

/** A task on a cluster is given a heap that fits its container, and the budget follows that. */
const HEAP_MEGABYTES = Number(/--max-old-space-size=(\d+)/.exec(process.execArgv.join(" "))?.[1] ?? 1024);
export const BUDGET_BYTES = Math.min(128, HEAP_MEGABYTES / 8) * 1024 * 1024;

/** Asking for the heap's size is slow, so objects are weighed only once in this many look-ups. */
export const LOOKUPS_PER_WEIGHING = 8192;

const TRIAL_KEYS = threshold("passThrough", "trialKeys");

/** Where keys seldom come back, a large table merges little and costs much. */
export function keysSeldomRepeat(keys: number, lookups: number, isFull: boolean): boolean {
  return keys >= TRIAL_KEYS && lookups < keys * (isFull ? 1.25 : 1.01);
}

/** What accumulators weigh as objects shows only in the growth of the heap. */
export class HeapGauge {
  private least = Number.POSITIVE_INFINITY;

  weigh(objects: number): number {
    if (objects === 0) return 0;
    const used = process.memoryUsage().heapUsed;
    this.least = Math.min(this.least, used);
    // The heap also holds the garbage of earlier tables, so no object is taken to weigh more than 4 kB.
    return Math.min(used - this.least, 4096 * objects);
  }
}
