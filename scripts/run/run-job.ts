import { flagOf, type Given, parseParams } from "../../lib/job/params.ts";
import { GROUPS, ROWS_READ } from "../../lib/task/counters.ts";
import { MostlyBad } from "../../lib/task/ledger.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { counted } from "../../lib/values/printable.ts";
import { isUri } from "../plan/inputs.ts";
import { fileUses, type Layout, type Plan, programsOf, sideFilesOf } from "../plan/plan.ts";
import { checkOutputFlags, Delivery, outputParams } from "../result/delivery.ts";
import type { RunContext } from "../runners/context.ts";
import { runLocal } from "../runners/local/run-local.ts";
import { Reports } from "../runners/reports.ts";
import { hadoopParams, runParams } from "../runners/settings.ts";
import { Display } from "../system/display.ts";
import { keepStreams } from "../system/streams.ts";
import { type Workspace, withWorkspace } from "../system/workspace.ts";
import { type JobCall, planCall } from "./call.ts";

export function parseRunFlags(general: Given) {
  const flags = parseParams({ ...runParams, ...outputParams, ...hadoopParams }, general);
  checkOutputFlags(flags);
  const misplaced = Object.keys(hadoopParams).find((name) => general[name] !== undefined);
  if (flags.runner === "local" && misplaced)
    throw new UsageError(`${flagOf(misplaced)} is for a cluster. Add --runner hadoop.`);
  if (flags.runner === "local" && isUri(flags.outputDir ?? "")) {
    throw new UsageError(`--output-dir ${flags.outputDir} is on a cluster. Add --runner hadoop.`);
  }
  return flags;
}

export type RunFlags = ReturnType<typeof parseRunFlags>;

export function newContext(
  plan: Plan,
  workspace: Workspace,
  display: Display,
  layoutOf: (step: number) => Layout,
  keepsAllBadRows = false,
): RunContext {
  const reports = new Reports(workspace, keepsAllBadRows);
  for (const { id, name } of fileUses(plan)) reports.name(id, name);
  return { workspace, display, reports, layoutOf };
}

/** Plans a call, runs it on the runner that it names, and delivers the result. */
export async function runJob(call: JobCall): Promise<void> {
  const flags = parseRunFlags(call.general);
  const display = new Display(flags.quiet);
  const began = performance.now();
  await withWorkspace(flags.tmpDir, async (workspace) => {
    workspace.defer(() => display.clear());
    const hadoop = flags.runner === "hadoop" ? await import("../runners/hadoop/run-hadoop.ts") : undefined;
    const cluster = hadoop && new hadoop.Cluster(flags, workspace);
    cluster?.installation();
    const plan = await planCall(call, {
      display,
      bundleFolder: workspace.path("bundles"),
      remote: cluster?.files,
      keepStreams: (files) => keepStreams(files, workspace),
    });
    const context = newContext(plan, workspace, display, () => flags, flags.rejects !== undefined);
    const delivery = new Delivery(plan, flags, context);

    const uses = fileUses(plan);
    const sides = plan.steps.flatMap((step) => sideFilesOf(programsOf(step)));
    const again = uses.filter((file, index) => file.kind === "stream" && uses.indexOf(file) !== index);
    await keepStreams(cluster ? uses : [...sides, ...again], workspace);

    const running =
      hadoop && cluster
        ? hadoop.runHadoop(plan, context, cluster)
        : runLocal(plan, context).then((steps) => steps.at(-1) ?? []);
    const parts = await running.catch(async (error) => {
      // When most rows are bad, the rejects are what the user needs to see.
      if (error instanceof MostlyBad) await delivery.deliverRejects();
      throw error;
    });
    await delivery.deliverRejects();
    const rows = await delivery.deliver(parts);
    summarize(plan, context, flags, rows, performance.now() - began);
  });
}

export function summarize(
  plan: Plan,
  { display, reports: { ledger } }: RunContext,
  flags: Partial<Pick<RunFlags, "rejects" | "output" | "outputDir">>,
  rows: number | undefined,
  milliseconds: number,
): void {
  for (const warning of ledger.warnings(flags.rejects)) display.warn(warning);
  const own = [...ledger.counters.groups].filter(([group]) => !Object.values(GROUPS).includes(group));
  const lines = own.flatMap(([group, names]) =>
    [...names].map(([name, amount]) => `  ${group === "job" ? "" : `${group}: `}${name}: ${amount}`),
  );
  if (lines.length > 0) display.inform(["Counters:", ...lines.sort()].join("\n"));
  const place = flags.output ?? flags.outputDir;
  const wrote = `wrote ${rows === undefined ? "" : `${counted(rows, "row")}${place ? " to " : ""}`}${place ?? ""}`;
  const read = counted(ledger.counters.get(GROUPS.rows, ROWS_READ), "row");
  display.inform(`${plan.name}: read ${read}, ${wrote} in ${(milliseconds / 1000).toFixed(2)} s`);
}
