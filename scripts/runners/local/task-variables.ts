// What Hadoop tells each of its tasks.

import { hadoopName } from "../../plan/plan.ts";
import { variablesOf } from "../../tasks/hadoop/setting-names.ts";
import type { SizedSplit } from "../splits.ts";
import type { TaskEnvironment, TaskRunner } from "../task-runner.ts";

const JOB = `local${process.pid}_0001`;

/** Runs the task of this number: a map task if it has a split, and else a reduce task. */
export function asTask(
  runner: TaskRunner,
  index: number,
  reducers: number,
  sized: SizedSplit | undefined,
  run: (place: TaskEnvironment) => Promise<void>,
): Promise<void> {
  const id = `${JOB}_${sized ? "m" : "r"}_${String(index).padStart(6, "0")}`;
  const env = variablesOf({
    "mapreduce.job.id": `job_${JOB}`,
    "mapreduce.job.reduces": reducers,
    "mapreduce.task.id": `task_${id}`,
    "mapreduce.task.attempt.id": `attempt_${id}_0`,
    "mapreduce.task.partition": index,
    "mapreduce.task.ismap": sized !== undefined,
    ...(sized && {
      "mapreduce.map.input.file": hadoopName(sized.file),
      "mapreduce.map.input.start": sized.split.start,
      "mapreduce.map.input.length": sized.bytes,
    }),
  });
  const { inPlace } = runner.surroundings;
  return inPlace ? inPlace((place) => run({ ...place, env: { ...place.env, ...env } })) : run({ env });
}
