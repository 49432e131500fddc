import type { FailureEvent } from "../../lib/task/events.ts";
import { withSourceLine } from "../../lib/task/failure.ts";
import type { Ledger } from "../../lib/task/ledger.ts";
import { JobError, UsageError } from "../../lib/values/errors.ts";
import { type Plan, stepTitle } from "../plan/plan.ts";

/** A task failed. `event` is a Millrace script's own account; `said` is the end of its stderr. */
export class TaskFailure extends Error {
  constructor(
    readonly label: string,
    readonly how: string,
    readonly event: FailureEvent | undefined,
    readonly said: readonly string[],
  ) {
    super(`${label} ${how}`);
  }
}

const REMEDIES: [RegExp, string][] = [
  [/No space left|Disk quota/, "Free some space, or name another disk with --tmp-dir."],
  [/SIGKILL/, "The system may have run out of memory."],
  [/^sort .*not on the PATH/, "Install coreutils."],
];

export function describeExit(where: string, { message, said }: TaskFailure): string {
  const remedies = REMEDIES.filter(([pattern]) => pattern.test([message, ...said].join("\n")));
  return [`${where}: ${message}`, ...said.map((line) => `  ${line}`), ...remedies.map(([, remedy]) => remedy)].join(
    "\n",
  );
}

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
