import { withSourceLine } from "../../lib/task/failure.ts";
import type { Ledger } from "../../lib/task/ledger.ts";
import { JobError, UsageError } from "../../lib/values/errors.ts";
import { type Plan, stepTitle } from "../plan/plan.ts";
import { describeExit, type TaskFailure } from "../system/task-failure.ts";

/** The error to show for a failed task: the step, the script, and what the script said. */
export function stepError(plan: Plan, step: number, failure: TaskFailure, ledger: Ledger): JobError {
  const { label, event, said } = failure;
  const where = `${plan.name}, ${stepTitle(plan, step)}`;
  if (event === undefined) return new JobError(describeExit(where, failure));
  const lines = [
    `${where}: ${label} failed`,
    ledger.showFailure(withSourceLine(event)),
    ...said.map((line) => `  ${line}`),
  ];
  return new (event.usage ? UsageError : JobError)(lines.join("\n"));
}
