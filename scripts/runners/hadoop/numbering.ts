import type { Plan } from "../../plan/plan.ts";
import { taskProgram } from "../../plan/programs.ts";

/** Hadoop's part files are in no order of their splits. Where that order is the result's, each line gets a sort field for it. */
export function withNumberedLines(plan: Plan): Plan {
  const last = plan.steps[plan.steps.length - 1];
  if (!last.keepsOrder) return plan;
  const sources = last.sources.map((source) => ({ ...source, map: [...source.map, taskProgram("number-lines")] }));
  const output = { ...plan.output, sorted: true, sortFields: plan.output.sortFields + 1 };
  return { ...plan, steps: plan.steps.with(-1, { ...last, sources }), output };
}
