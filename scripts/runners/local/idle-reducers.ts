// Hadoop starts a reducer that has no input. It throws away what that one prints and counts, but fails the job if it fails,
// as `grep` and R's `read.table` do.

import { hasOneReducer } from "../../plan/plan.ts";
import { Display } from "../../system/display.ts";
import { describeExit, TaskFailure } from "../../system/task-failure.ts";
import { TaskRunner } from "../task-runner.ts";
import type { MapJob } from "./local-step.ts";
import { asTask } from "./task-variables.ts";

const WHY =
  "Hadoop starts a reducer that has no input, and fails the job if it fails. Have it exit with 0 on no lines.";

/** `idle` are the parts that got no line. Released jobs have never run those here, so by default a failure is only a warning. */
export async function runIdleReducers(job: MapJob, idle: readonly number[], runner: TaskRunner): Promise<void> {
  const { workspace, display, reports } = runner.context;
  const { step, tuning } = job;
  if (step.reduce.every(({ author }) => author !== "user")) return;
  const triesOne = tuning.idleReducers === "always" && !hasOneReducer(step);
  const parts = triesOne ? [job.reducers] : tuning.idleReducers === "fail" ? idle : idle.slice(0, 1);
  const silent = new TaskRunner({ ...runner.context, display: new Display(true, () => {}) }, runner.surroundings);
  try {
    for (const part of parts) {
      await asTask(silent, part, job.reducers, undefined, (place) =>
        silent.run(silent.commands(step.reduce, {}, place), reports.attempt(), { signal: workspace.signal }),
      );
    }
  } catch (error) {
    if (!(error instanceof TaskFailure)) throw error;
    const failure = new TaskFailure(error.label, `${error.how} on no input`, error.event, [...error.said, WHY]);
    if (tuning.idleReducers !== undefined) throw failure;
    display.warn([describeExit(failure), ...(error.event ? [`  ${error.event.message}`] : [])].join("\n"));
  }
}
