import type { TaskConfig } from "../../lib/protocol/task-config.ts";
import type { Program, Word } from "../plan/plan.ts";

/**
 * One program's share of its task's config: the first in the pipeline is told what to read, and the last where to
 * write.
 */
export function configFor(
  programs: readonly Program[],
  index: number,
  { splits, probes, runs, delimited, endsStep, ...shared }: TaskConfig,
  pathOf: (word: Word) => string,
): TaskConfig {
  const { words, stage } = programs[index];
  const sides = words.flatMap((word): [string, object][] => {
    if (typeof word === "string" || "file" in word) return [];
    if ("step" in word) return [[pathOf(word), { step: word.step }]];
    return [[pathOf(word), { saved: word.side.saved, origin: word.side.origin, shown: word.side.name }]];
  });
  return {
    ...shared,
    ...(index === 0 && { splits, probes }),
    ...(index === programs.length - 1 && { runs, delimited, endsStep }),
    ...(sides.length > 0 && { sides: Object.fromEntries(sides) }),
    stage,
  };
}
