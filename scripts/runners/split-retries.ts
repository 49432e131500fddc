// A file is first cut at plain line ends, on the guess that no quoted cell spans one and that its head settles its format.
// That costs nothing and is nearly always right. A task that finds otherwise says so, and its step runs again after a
// closer look at the files.

import { TaskFailure } from "../system/task-failure.ts";

export function needsWholeFile(error: unknown): boolean {
  return error instanceof TaskFailure && error.event?.needsWholeFile === true;
}

/** Tries each depth in turn, from the cheapest look to the closest, until the splits hold. */
export async function withSplitRetries<Depth, T>(
  [depth, ...closer]: readonly Depth[],
  run: (depth: Depth) => Promise<T>,
  beforeRetry?: (depth: Depth) => Promise<void>,
): Promise<T> {
  try {
    return await run(depth);
  } catch (error) {
    if (!needsWholeFile(error) || closer.length === 0) throw error;
    await beforeRetry?.(closer[0]);
    return withSplitRetries(closer, run, beforeRetry);
  }
}
