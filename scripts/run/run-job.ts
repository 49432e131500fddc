// One call of `millrace run`, from its flags to its result. Read on from here:
//
//   plan/       turns the call into a plan: steps, each with its files and programs
//   runners/    run the plan's steps, and give the last one's lines
//   result/     puts those in order, formats them, and writes them where the flags say

import { MostlyBad } from "../../lib/task/report/diagnostics.ts";
import { countWarnings } from "../../lib/task/report/failure.ts";
import { refuseChangedFiles } from "../plan/inputs/inputs.ts";
import { fileUses, type Plan } from "../plan/plan.ts";
import { Delivery } from "../result/delivery.ts";
import type { Lines } from "../result/order.ts";
import type { Write } from "../result/write-result.ts";
import { newContext, type RunContext } from "../runners/context.ts";
import { localRunner } from "../runners/local/run-local.ts";
import type { Runner } from "../runners/runner.ts";
import type { RunFlags } from "../runners/settings.ts";
import { Display } from "../system/display.ts";
import { StdoutClosed } from "../system/stdout.ts";
import { type Workspace, withWorkspace } from "../system/workspace.ts";
import { type JobCall, planCall } from "./call.ts";
import { parseRunFlags } from "./flags.ts";
import { isSecret, secretHider } from "./secrets.ts";
import { summarize, summarizeSteps, warn } from "./summary.ts";
import type { StepSummary } from "./types.ts";

/** A program that runs a job within its own process. */
export interface Host {
  signal: AbortSignal;
  /** Gives what stands for stdout. */
  stdout(workspace: Workspace, plan: Plan): Write;
}

export async function runJob(call: JobCall, host?: Host): Promise<StepSummary[]> {
  const flags = parseRunFlags(call.general);
  return withWorkspace(flags.tmpDir, (workspace) => runIn(workspace, call, flags, host), host?.signal).catch(
    (error) => {
      const hide = secretHider(flags.define);
      if (error instanceof Error && hide(error.message) !== error.message)
        Object.assign(error, { message: hide(error.message), stack: hide(error.stack ?? "") });
      throw error;
    },
  );
}

async function runIn(workspace: Workspace, call: JobCall, flags: RunFlags, host?: Host): Promise<StepSummary[]> {
  const began = performance.now();
  const display = new Display(flags.quiet, (text) => process.stderr.write(secretHider(flags.define)(text)));
  workspace.defer(() => display.clear());

  const runner = await openRunner(flags, workspace, call.found.builtIn);
  const plan = await planCall(call, runner, display, workspace.signal);
  const { keep, reducers, splitSize, define } = flags;
  const context: RunContext = {
    ...newContext(plan, workspace, display, () => flags, flags.rejects !== undefined),
    keep:
      keep === undefined
        ? undefined
        : { dir: keep, settings: [reducers, splitSize, define.filter((setting) => !isSecret(setting))] },
  };
  // What the job's file warned of as it was loaded here. Its tasks may say the same, and each is shown once.
  countWarnings(context.reports.diagnostics.counters);
  const delivery = new Delivery(plan, flags, workspace, display, [], host?.stdout(workspace, plan));

  const lines = await runPlan(plan, runner, context, delivery);

  await delivery.stageRejects(context.reports);
  // A reader that has seen enough, as `head` has, still gets the picture and the warnings.
  const rows = await delivery
    .deliver(lines)
    .catch((error) => (error instanceof StdoutClosed ? error : Promise.reject(error)));
  await delivery.commitExtras();
  warn(context, flags.rejects);
  if (!(rows instanceof StdoutClosed)) summarize(plan, context, flags, rows, performance.now() - began);
  return summarizeSteps(plan, context);
}

/** The Hadoop runner is loaded on demand, so that a local run starts quickly. */
async function openRunner(flags: RunFlags, workspace: Workspace, isBuiltIn: boolean): Promise<Runner> {
  if (flags.runner === "local") return localRunner(workspace, isBuiltIn);
  return (await import("../runners/hadoop/run-hadoop.ts")).hadoopRunner(flags, workspace);
}

async function runPlan(plan: Plan, runner: Runner, context: RunContext, delivery: Delivery): Promise<Lines> {
  try {
    return await runner.run(plan, context, delivery.delimited).finally(() => refuseChangedFiles(fileUses(plan)));
  } catch (error) {
    // When most rows are bad, the rejects are what the user needs to see.
    if (error instanceof MostlyBad) await delivery.stageRejects(context.reports).then(() => delivery.commitExtras());
    throw error;
  }
}
