// Calls into a job's own code while it is planned.

import type { Job } from "../../../lib/job/definition.ts";
import type { PipelineJob } from "../../../lib/pipeline/job.ts";
import { Diagnostics } from "../../../lib/task/report/diagnostics.ts";
import { failureOf, withSourceLines } from "../../../lib/task/report/failure.ts";
import { isExplained, JobError } from "../../../lib/values/errors.ts";
import { isMisuse } from "../../../lib/values/misuse.ts";

/** The job itself, or for a pipeline the job of steps that it compiles to. That holds for one call's flags. */
export async function withSteps(job: Job | PipelineJob): Promise<Job> {
  return "steps" in job ? job : (await import("../../../lib/pipeline/compile.ts")).compilePipeline(job);
}

/** An error from a job's code, with the lines of that code which led to it. `what` says what failed. */
export function withJobLines(what: string, error: unknown): unknown {
  if (isExplained(error) && !isMisuse(error)) return error;
  return new JobError(`${what}: ${new Diagnostics().showFailure(withSourceLines(failureOf(error)))}`);
}

export function planning<T>(name: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw withJobLines(`The job ${name} could not be planned`, error);
  }
}
