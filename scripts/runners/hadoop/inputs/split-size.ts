// The default split size on a cluster. A container takes some seconds to start, in which a quick mapper could read a
// gigabyte. So splits grow until the cluster can run them all at once, and no further.

import type { PlannedStep } from "../../../plan/plan.ts";
import { equalShare } from "../../splits.ts";
import type { Capacity } from "../client/capacity.ts";

/** Hadoop's usual block. */
const LEAST_SPLIT = 128 * 1024 * 1024;
/** A task may have to hold its split on its disk, and a failed one is run again. */
const MOST_SPLIT = 1280 * 1024 * 1024;
/** Up to this many splits of the least size, asking YARN would take as long as it could save. */
const FEW_SPLITS = 3;

/** `bytes` is what the step reads. */
export async function clusterSplitSize(
  step: PlannedStep,
  bytes: number,
  ask: (() => Promise<Capacity | undefined>) | undefined,
): Promise<number> {
  const capacity = bytes > FEW_SPLITS * LEAST_SPLIT ? await ask?.() : undefined;
  if (capacity === undefined) return LEAST_SPLIT;
  // A built-in mapper keeps its core busy. A user's may be slow, or wait for something, so it gets every container.
  const isUsers = step.sources.some(({ map }) => map.some(({ author }) => author === "user"));
  return Math.max(LEAST_SPLIT, equalShare(bytes, isUsers ? capacity.containers : capacity.cores, MOST_SPLIT));
}
