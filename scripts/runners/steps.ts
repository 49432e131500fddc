// What every runner does around each step: times it, checks what its tasks reported, and keeps or reuses its output.

import { Counters } from "../../lib/task/counters.ts";
import type { Plan } from "../plan/plan.ts";
import { TaskFailure } from "../system/task-failure.ts";
import { checkChannels, partitionWarning } from "./channel-check.ts";
import type { RunContext } from "./context.ts";
import { stepError } from "./failures.ts";
import type { StepReport } from "./reports.ts";
import type { Shelf } from "./shelf.ts";

/** Adds each step's output to `outputs`, where `run` finds the earlier ones. */
export async function runSteps<O>(
  plan: Plan,
  context: RunContext,
  outputs: O[],
  run: (step: number) => Promise<O>,
  shelf?: Shelf<O>,
): Promise<void> {
  const { reports, workspace } = context;
  const checked = async (step: number) => {
    const output = await run(step).catch((error) => {
      workspace.signal.throwIfAborted();
      if (!(error instanceof TaskFailure)) throw error;
      checkChannels(plan, step, reports.steps);
      throw stepError(plan, step, error, reports.ledger);
    });
    checkChannels(plan, step, reports.steps);
    const warning = partitionWarning(plan, step, reports.steps[step]);
    if (warning !== undefined) context.display.warn(warning);
    return output;
  };
  const keeping = shelf && (await import("./keeping.ts")).keeping(plan, context, checked, shelf);
  for (const step of plan.steps.keys()) {
    const report: StepReport = { counters: new Counters(), events: [], seconds: 0 };
    const began = performance.now();
    reports.steps.push(report);
    outputs.push(await (keeping ?? checked)(step));
    report.seconds = (performance.now() - began) / 1000;
  }
}
