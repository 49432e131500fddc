// A job's stages by name: `map` or `reduce` in the first step, `2:reduce` in the second, `1:map:orders` for one of several sources.

import { UsageError } from "../values/errors.ts";
import type { Call, Job, Source, Stage, Step } from "./definition.ts";
import type { Params } from "./params.ts";

export interface NamedStage {
  name: string;
  stage: Stage;
  step: Step;
}

export function stepsOf({ steps }: Job, call: Call<Params>): readonly Step[] {
  return typeof steps === "function" ? steps(call) : steps;
}

/** A source with no `from` reads the step before, or the first input. */
export function sourcesOf({ map }: Step): readonly Partial<Source>[] {
  return Array.isArray(map) ? map : [{ map: map as Stage | undefined }];
}

export function mapperName(step: Step, index: number, source: number): string {
  const sources = sourcesOf(step);
  const { from } = sources[source];
  const isShared = sources.some((other, i) => i !== source && other.from === from);
  return sources.length === 1 ? `${index + 1}:map` : `${index + 1}:map:${isShared ? source + 1 : from}`;
}

export function stagesOf(steps: readonly Step[]): NamedStage[] {
  return steps.flatMap((step, index) => {
    const stages = [
      ...sourcesOf(step).map(({ map }, source) => [mapperName(step, index, source), map] as const),
      ...(["combine", "reduce"] as const).map((role) => [`${index + 1}:${role}`, step[role]] as const),
    ];
    return stages.flatMap(([name, stage]) => (stage === undefined ? [] : [{ name, stage, step }]));
  });
}

/** The step may go by its name, and the first may be left out. */
export function findStage(steps: readonly Step[], wanted: string): NamedStage {
  const [first, ...rest] = wanted.split(":");
  const named = steps.findIndex(({ name }) => name === first) + 1;
  const spellings = [wanted, [named, ...rest].join(":"), `1:${wanted}`];
  const stages = stagesOf(steps);
  const found = stages.find(({ name }) => spellings.includes(name));
  if (found) return found;
  throw new UsageError(
    `The job has no stage "${wanted}". Its stages are ${stages.map(({ name }) => name).join(", ")}.`,
  );
}
