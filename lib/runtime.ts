// What the runner gives a user's scripts as `millrace`: the public API, and the way into a job's functions.

import type { Job } from "./job/definition.ts";
import { compilePipeline } from "./pipeline/compile.ts";
import type { PipelineJob } from "./pipeline/job.ts";
import { runJobFunction } from "./task/stage.ts";

export * from "./index.ts";

export function __runStage(job: Job | PipelineJob): Promise<void> {
  return runJobFunction("steps" in job ? job : compilePipeline(job));
}
