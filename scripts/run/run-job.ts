import { MostlyBad } from "../../lib/task/ledger.ts";
import { refuseChangedFiles } from "../plan/inputs.ts";
import { fileUses } from "../plan/plan.ts";
import { Delivery } from "../result/delivery.ts";
import { newContext } from "../runners/context.ts";
import { Display } from "../system/display.ts";
import { StdoutClosed, writeStdout } from "../system/stdout.ts";
import { withWorkspace } from "../system/workspace.ts";
import { type JobCall, planCall } from "./call.ts";
import type { OpenRunner } from "./choose-runner.ts";
import { parseRunFlags } from "./flags.ts";
import { summarize, warn } from "./summary.ts";

/** From a call to its result: plan it, have a runner carry the plan out, and deliver what comes back. */
export async function runJob(call: JobCall, openRunner: OpenRunner): Promise<void> {
  const flags = parseRunFlags(call.general);
  const display = new Display(flags.quiet);
  const began = performance.now();
  await withWorkspace(flags.tmpDir, async (workspace) => {
    workspace.defer(() => display.clear());
    const runner = await openRunner(flags, workspace);
    const plan = await planCall(call, runner, display, workspace.signal);
    const context = newContext(plan, workspace, display, () => flags, flags.rejects !== undefined);
    const delivery = new Delivery(plan, flags, workspace, display);

    const outcome = await runner
      .run(plan, context, delivery.delimited)
      .finally(() => refuseChangedFiles(fileUses(plan)))
      .catch(async (error) => {
        // When most rows are bad, the rejects are what the user needs to see.
        if (error instanceof MostlyBad)
          await delivery.stageRejects(context.reports).then(() => delivery.commitAsides());
        throw error;
      });
    if ("script" in outcome) return writeStdout(outcome.script, workspace.signal);

    await delivery.stageRejects(context.reports);
    // A reader that has seen enough, as `head` has, still gets the picture and the warnings.
    const rows = await delivery
      .deliver(outcome)
      .catch((error) => (error instanceof StdoutClosed ? error : Promise.reject(error)));
    await delivery.commitAsides();
    warn(context, flags.rejects);
    if (!(rows instanceof StdoutClosed)) summarize(plan, context, flags, rows, performance.now() - began);
  });
}
