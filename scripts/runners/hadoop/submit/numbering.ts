// Hadoop's part files are in no order of their splits. Where that order matters, each line gets a sort field for it.

import { planFlags } from "../../../../lib/protocol/flags.ts";
import type { Plan, PlannedStep } from "../../../plan/plan.ts";
import { taskProgram } from "../../../plan/steps/helper-programs.ts";

export function withNumberedLines(plan: Plan): Plan {
  const last = plan.steps[plan.steps.length - 1];
  if (!last.keepsOrder) return plan;
  // An earlier step has a reducer put its lines in order, and drop that field. The last leaves both to the result.
  const dropNumbers = [taskProgram("drop-fields", ...planFlags({ count: 1 }))];
  const steps = plan.steps.map((step) => {
    if (step === last) return numbered(step);
    return step.feedsOrder && step.reduce.length === 0 ? { ...numbered(step), reduce: dropNumbers } : step;
  });
  return { ...plan, steps, output: { ...plan.output, sorted: true, sortFields: plan.output.sortFields + 1 } };
}

function numbered(step: PlannedStep): PlannedStep {
  const sources = step.sources.map((source) => ({ ...source, map: [...source.map, taskProgram("number-lines")] }));
  return { ...step, sources, keepsOrder: true };
}
