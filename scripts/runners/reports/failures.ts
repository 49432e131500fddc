import type { Diagnostics } from "../../../lib/task/report/diagnostics.ts";
import { withSourceLines } from "../../../lib/task/report/failure.ts";
import { JobError, UsageError } from "../../../lib/values/errors.ts";
import { type Plan, stepTitle } from "../../plan/plan.ts";
import { describeExit, type TaskFailure } from "../../system/task-failure.ts";

/** An error that also says, for a program, in which step (from 1) and stage it arose. */
export function stageError(plan: Plan, step: number, stage: string, what: string, Kind = JobError): JobError {
  return Object.assign(new Kind(`${plan.name}, ${stepTitle(plan, step)}: ${what}`), { step: step + 1, stage });
}

/** The error to show for a failed task: the step, the script, and what the script said. */
export function stepError(plan: Plan, step: number, failure: TaskFailure, diagnostics: Diagnostics): JobError {
  const { label, event, said } = failure;
  if (event === undefined) return stageError(plan, step, label, describeExit(failure));
  // A runner has sorted the mappers' lines, so only a combiner can have put them out of order.
  const [combiner] = plan.steps[step].combine;
  if (event.unsorted !== undefined && combiner !== undefined) {
    const remedy =
      "A combiner must keep each key and the order of its lines. Change keys in the mapper or the reducer.";
    return stageError(
      plan,
      step,
      combiner.label,
      `the combiner ${combiner.label} printed lines out of order: ${event.unsorted}\n${remedy}`,
    );
  }
  const lines = [
    `${label} failed`,
    diagnostics.showFailure(withSourceLines(event)),
    ...said.map((line) => `  ${line}`),
  ];
  return stageError(plan, step, label, lines.join("\n"), event.usage ? UsageError : JobError);
}
