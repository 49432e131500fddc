import { countWarnings } from "../../lib/task/failure.ts";
import { MostlyBad } from "../../lib/task/ledger.ts";
import { refuseChangedFiles } from "../plan/inputs.ts";
import { untilStep } from "../plan/make-plan.ts";
import type { Plan } from "../plan/plan.ts";
import { fileUses } from "../plan/plan.ts";
import { Delivery } from "../result/delivery.ts";
import type { Write } from "../result/write-result.ts";
import type { RunContext } from "../runners/context.ts";
import { newContext } from "../runners/context.ts";
import { Display } from "../system/display.ts";
import { StdoutClosed, writeStdout } from "../system/stdout.ts";
import type { Workspace } from "../system/workspace.ts";
import { withWorkspace } from "../system/workspace.ts";
import { type JobCall, planCall } from "./call.ts";
import type { OpenRunner } from "./choose-runner.ts";
import { parseRunFlags } from "./flags.ts";
import { summarize, summarizeSteps, warn } from "./summary.ts";
import type { StepSummary } from "./types.ts";

/** A program that runs a job within its own process. */
export interface Host {
  signal: AbortSignal;
  /** Gives what stands for stdout. */
  stdout(workspace: Workspace, plan: Plan): Write;
}

/** From a call to its result: plan it, have a runner carry the plan out, and deliver what comes back. */
export async function runJob(call: JobCall, openRunner: OpenRunner, host?: Host): Promise<StepSummary[]> {
  const flags = parseRunFlags(call.general);
  const display = new Display(flags.quiet);
  const began = performance.now();
  const run = async (workspace: Workspace) => {
    workspace.defer(() => display.clear());
    const runner = await openRunner(flags, workspace);
    const whole = await planCall(call, runner, display, workspace.signal);
    const plan = flags.until === undefined ? whole : untilStep(whole, flags.until);
    const { keep, reducers, splitSize, define } = flags;
    const context: RunContext = {
      ...newContext(plan, workspace, display, () => flags, flags.rejects !== undefined),
      keep: keep === undefined ? undefined : { dir: keep, settings: [reducers, splitSize, define] },
    };
    // What the job's file warned of as it was loaded here. Its tasks may say the same, and each is shown once.
    countWarnings(context.reports.ledger.counters);
    const delivery = new Delivery(plan, flags, workspace, display, [], host?.stdout(workspace, plan));

    const outcome = await runner
      .run(plan, context, delivery.delimited)
      .finally(() => refuseChangedFiles(fileUses(plan)))
      .catch(async (error) => {
        // When most rows are bad, the rejects are what the user needs to see.
        if (error instanceof MostlyBad)
          await delivery.stageRejects(context.reports).then(() => delivery.commitAsides());
        throw error;
      });
    if ("script" in outcome) return writeStdout(outcome.script, workspace.signal).then(() => []);

    await delivery.stageRejects(context.reports);
    // A reader that has seen enough, as `head` has, still gets the picture and the warnings.
    const rows = await delivery
      .deliver(outcome)
      .catch((error) => (error instanceof StdoutClosed ? error : Promise.reject(error)));
    await delivery.commitAsides();
    warn(context, flags.rejects);
    if (!(rows instanceof StdoutClosed)) summarize(plan, context, flags, rows, performance.now() - began);
    return summarizeSteps(plan, context);
  };
  return withWorkspace(flags.tmpDir, run, host?.signal);
}
