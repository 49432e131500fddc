import type { FailureEvent } from "../../lib/protocol/events.ts";

/** A task failed. `event` is a Millrace script's own account; `said` is an excerpt of its stderr. */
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
  [
    /beyond (the )?'?virtual'? memory/i,
    "YARN counts the address space of the task's JVM too. Raise -D mapreduce.map.memory.mb or mapreduce.reduce.memory.mb, or ask for a higher yarn.nodemanager.vmem-pmem-ratio.",
  ],
  [
    /beyond (the )?'?physical'? memory|exit code (is )?137|failed with code 13[47]/i,
    "The task needs more memory. Raise -D mapreduce.map.memory.mb or mapreduce.reduce.memory.mb, or lower --split-size.",
  ],
  [
    /OutOfMemoryError/,
    "The task's JVM needs more heap. Raise -Xmx in -D mapreduce.map.java.opts or mapreduce.reduce.java.opts.",
  ],
  [
    /Timed out after \d+ secs/,
    "The task was silent for too long. Raise -D mapreduce.task.timeout, or lower --split-size.",
  ],
  [/LimitExceededException|Too many counter/, "Hadoop allows 120 counters a step. Use fewer, or emit them as rows."],
  [
    /unknown queue|cannot submit applications to queue/i,
    "Name a queue that you may use with -D mapreduce.job.queuename.",
  ],
  [/Cannot run program "bash"/, "The workers need bash on their PATH."],
  [/^sort .*not on the PATH/, "Install coreutils."],
];

export function describeExit({ message, said }: TaskFailure): string {
  const remedies = REMEDIES.filter(([pattern]) => pattern.test([message, ...said].join("\n")));
  return [message, ...said.map((line) => `  ${line}`), ...remedies.map(([, remedy]) => remedy)].join("\n");
}
