// What every runner does around each step: times it, checks what its tasks reported, and keeps or reuses its output.

import { Counters } from "../../lib/protocol/counters.ts";
import type { Plan } from "../plan/plan.ts";
import { TaskFailure } from "../system/task-failure.ts";
import type { StepCache } from "./cache/step-cache.ts";
import type { RunContext } from "./context.ts";
import { checkChannels, partitionWarning } from "./reports/channel-check.ts";
import { stepError } from "./reports/failures.ts";
import type { StepReport } from "./reports/reports.ts";

/** Adds each step's output to `outputs`, where `run` finds the earlier ones. */
export async function runSteps<O>(
  plan: Plan,
  context: RunContext,
  outputs: O[],
  run: (step: number) => Promise<O>,
  cache?: StepCache<O>,
): Promise<void> {
  const { reports, keep } = context;
  const cached =
    cache && new (await import("./cache/cached-steps.ts")).CachedSteps(plan, reports, cache, keep?.settings);
  for (const step of plan.steps.keys()) {
    const report: StepReport = { counters: new Counters(), events: [], seconds: 0 };
    const began = performance.now();
    reports.steps.push(report);
    let output: O | undefined = await cached?.load(step);
    if (output === undefined) {
      output = (await run(step).catch((error) => Promise.reject(explained(plan, step, error, context)))) as O;
      checkChannels(plan, step, reports.steps);
      const warning = partitionWarning(plan, step, report);
      if (warning !== undefined) context.display.warn(warning);
      await cached?.store(step, output);
    }
    outputs.push(output);
    report.seconds = (performance.now() - began) / 1000;
  }
}

/** Ctrl-C kills tasks, and channels that do not match make them fail, so either of those is told in place of the failure. */
function explained(plan: Plan, step: number, error: unknown, { workspace, reports }: RunContext): unknown {
  workspace.signal.throwIfAborted();
  if (!(error instanceof TaskFailure)) return error;
  checkChannels(plan, step, reports.steps);
  return stepError(plan, step, error, reports.diagnostics);
}
