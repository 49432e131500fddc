import { expect, test } from "vitest";
import { ClientLog } from "../../../../../scripts/runners/hadoop/submit/client-log.ts";
import { describeExit } from "../../../../../scripts/system/task-failure.ts";

const killed = (
  attempt,
) => `2026-01-01 09:00:00,000 INFO mapreduce.Job: Task Id : attempt_1_0001_m_000000_${attempt}, Status : FAILED
[2026-01-01 09:00:0${attempt}.000]Container [pid=7${attempt},containerID=container_1_0001_01_00000${attempt}] is running 9${attempt}B beyond the 'VIRTUAL' memory limit. Current usage: 364.5 MB of 1 GB physical memory used; 7.8 GB of 5 GB virtual memory used. Killing container.
Dump of the process-tree for container_1_0001_01_00000${attempt} :
\t|- 3074 3072 (bash) 0 0
`;

test("Hadoop's own reason for a failure is given once, with its remedy, and without the counters after it", () => {
  const log = new ClientLog();
  const text = `${killed(1)}${killed(2)}2026-01-01 INFO mapreduce.Job: Counters: 1\n\tJob Counters \n\t\tFailed map tasks=2\nStreaming Command Failed!`;
  for (const line of text.split("\n")) log.take(line);
  expect(describeExit(log.tasks.toFailure([...log.reasons.values()])).split("\n")).toEqual([
    "hadoop-streaming failed",
    expect.stringMatching(/^ {2}Container is running 92B beyond the 'VIRTUAL' memory limit/),
    expect.stringContaining("vmem-pmem-ratio"),
  ]);
  expect(log.hasCounters).toBe(false);
});
