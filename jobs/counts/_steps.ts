import type { Param, Stage, Step } from "../../lib/index.ts";

/** Each reducer keeps its own top few, and one more picks the best of those. `map` emits counts. */
export function topSteps(map: Stage, top: Param<number>, grouped = false): Step[] {
  const reduce = { script: "reducers/counts/top.ts", flags: { top, grouped } };
  return [
    { name: "count", map, reduce, partitionBy: grouped ? 2 : 1 },
    { name: "rank", reduce, reducers: 1 },
  ];
}

/** Adds up a grand total. With no `map` it is the step before that emitted its parts. */
export function totalStep(map?: Stage): Step {
  return { name: "total", map, reduce: "reducers/counts/grand-total.ts", reducers: 1 };
}
