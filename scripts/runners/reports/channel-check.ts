import { canRead, keyFieldsOf, showSignature } from "../../../lib/lines/codec/signature.ts";
import { usesIn } from "../../../lib/protocol/channel-uses.ts";
import { hasOneReducer, type Plan, type Program, programsOf, stepTitle } from "../../plan/plan.ts";
import { stageError } from "./failures.ts";
import type { StepReport } from "./reports.ts";

interface Use {
  program: Program;
  signature: string;
}

/** Says so if fields beyond the reducer's key pick the reducer, which would then get only a share of a key's lines. */
export function partitionWarning(plan: Plan, index: number, { counters }: StepReport): string | undefined {
  const step = plan.steps[index];
  const read = usesIn(counters).find(({ stage, use }) => use === "reads" && stage === step.reduce[0]?.stage);
  if (read === undefined || hasOneReducer(step) || keyFieldsOf(read.signature) >= step.keyFields) return undefined;
  const keyFields = keyFieldsOf(read.signature);
  const remedy = keyFields === 0 ? "reducers: 1" : `partitionBy: ${keyFields}`;
  return `In ${stepTitle(plan, index)}, more fields pick the reducer than its key has, so several reducers would each get a share of a key. Set ${remedy}.`;
}

/** Throws if a script of this step read, as one channel, lines that were emitted as another. */
export function checkChannels(plan: Plan, index: number, reports: readonly StepReport[]): void {
  const uses = (step: number, pipeline: readonly Program[], wanted: string): Use[] =>
    usesIn(reports[step].counters).flatMap(({ stage, use, signature }) =>
      pipeline.flatMap((program) => (program.stage === stage && use === wanted ? [{ program, signature }] : [])),
    );
  const mapped = (step: number): Use[] =>
    plan.steps[step].sources.flatMap(({ from, map }) =>
      "step" in from && map.every(({ author }) => author === "helper") ? printed(from.step) : uses(step, map, "emits"),
    );
  const printed = (step: number): Use[] =>
    plan.steps[step].reduce.length > 0 ? uses(step, plan.steps[step].reduce, "emits") : mapped(step);

  const step = plan.steps[index];
  const meetings = [
    ...step.sources.map(({ from, map }) => ["step" in from ? printed(from.step) : [], uses(index, map, "reads")]),
    [mapped(index), uses(index, step.combine, "reads")],
    [[...mapped(index), ...uses(index, step.combine, "emits")], uses(index, step.reduce, "reads")],
    ...plan.steps.slice(0, index).map((_, side) => [printed(side), uses(index, programsOf(step), String(side))]),
  ];
  for (const [emitters, readers] of meetings) {
    for (const { program, signature } of readers) {
      const wrong = emitters.find((emitter) => !canRead(emitter.signature, signature));
      if (wrong === undefined) continue;
      const lines = [
        `${program.label} reads another channel than ${wrong.program.label} emits.`,
        `  emitted: ${showSignature(wrong.signature)}`,
        `  read:    ${showSignature(signature)}`,
        "Declare the channel once, and use it in both.",
      ];
      throw stageError(plan, index, program.label, lines.join("\n"));
    }
  }
}
