import type { FailureEvent } from "../../lib/task/events.ts";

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

export function describeExit({ message, said }: TaskFailure): string {
  const remedies = REMEDIES.filter(([pattern]) => pattern.test([message, ...said].join("\n")));
  return [message, ...said.map((line) => `  ${line}`), ...remedies.map(([, remedy]) => remedy)].join("\n");
}
