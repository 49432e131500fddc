import { mkdirSync, mkdtempSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { isUri } from "../../plan/inputs.ts";
import { fileUses, type Plan, programsOf } from "../../plan/plan.ts";
import { keepStreams } from "../../system/streams.ts";
import { TaskFailure } from "../../system/task-failure.ts";
import type { Workspace } from "../../system/workspace.ts";
import type { RunContext } from "../context.ts";
import { stepError } from "../failures.ts";
import { inWorkspace, type Runner } from "../runner.ts";
import type { RunFlags } from "../settings.ts";
import { literalGlob } from "./client.ts";
import { Cluster } from "./cluster.ts";
import { withNumberedLines } from "./numbering.ts";
import { RemoteOutput } from "./remote-output.ts";
import { StepRun } from "./run-step.ts";
import { stepFolder, uploadsOf } from "./submission.ts";

/** Only the user may read the scratch folder. */
const PRIVATE = { settings: ["fs.permissions.umask-mode=077"] };

export function hadoopRunner(flags: RunFlags, workspace: Workspace): Runner {
  const cluster = new Cluster(flags, workspace);
  cluster.installation();
  return {
    ...inWorkspace(workspace, false),
    remote: cluster.files,
    async run(plan, context) {
      await keepStreams(fileUses(plan), workspace);
      const numbered = withNumberedLines(plan);
      return { files: await runHadoop(numbered, context, cluster), areRuns: false, output: numbered.output };
    },
  };
}

/** Runs a plan on the cluster. Returns this machine's copies of the last step's parts, or none if they stay there. */
async function runHadoop(plan: Plan, context: RunContext, cluster: Cluster): Promise<string[]> {
  const { workspace, reports } = context;
  const { client, scratch, flags } = cluster;
  const remote =
    flags.outputDir !== undefined && isUri(flags.outputDir)
      ? new RemoteOutput(flags.outputDir, plan, cluster)
      : undefined;
  await remote?.checkExisting();
  await fetchSideInputs(plan, cluster);

  const sideSteps = new Map<number, string>();
  const shippedSteps = plan.steps.flatMap((step) => programsOf(step).flatMap(({ words }) => words));
  for (const index of plan.steps.keys()) {
    const run = new StepRun(plan, index, context, cluster, (step) => sideSteps.get(step) ?? "");
    const last = index === plan.steps.length - 1;
    const output = last && remote ? remote.staged : stepFolder(scratch, index);
    try {
      const cutting = await run.cutting();
      if (index === 0) {
        const leftovers = [scratch, ...(remote ? [remote.holder] : [])].map(literalGlob);
        workspace.defer(() =>
          client.tryFs(["-rm", "-r", "-f", "-skipTrash", ...leftovers], { signal: null }).catch(() => {}),
        );
        await upload(plan, context, cluster);
      }
      const { framework } = await run.run(cutting, output);
      reports.ledger.refuseMostlyBadFiles();
      if (last)
        await remote?.commit(
          framework.get(plan.steps[index].reduce.length > 0 ? "Reduce output records" : "Map output records") === 0,
        );
    } catch (error) {
      throw error instanceof TaskFailure ? stepError(plan, index, error, reports.ledger) : error;
    }
    if (shippedSteps.some((word) => typeof word === "object" && "step" in word && word.step === index)) {
      sideSteps.set(index, join(client.folder, `step-${index + 1}`));
      await client.fs(["-getmerge", literalGlob(output), join(client.folder, `step-${index + 1}`)]);
    }
  }
  if (remote) return [];

  const copy = join(client.folder, "result");
  await client.fs(["-get", literalGlob(stepFolder(scratch, plan.steps.length - 1)), copy]);
  const parts = readdirSync(copy).filter((name) => name.startsWith("part-"));
  return parts.sort().map((name) => join(copy, name));
}

/** One call uploads every local input, from a tree of links. */
async function upload(plan: Plan, { display }: RunContext, { client, scratch }: Cluster): Promise<void> {
  const uploads = uploadsOf(plan);
  const tree = join(client.folder, "upload");
  for (const { file, path } of uploads) {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    symlinkSync(file.path, join(tree, path));
  }
  await client.fs(["-mkdir", "-p", scratch], PRIVATE);
  if (uploads.length === 0) return;
  display.status("uploading the input");
  await client.fs(["-put", join(tree, "in"), literalGlob(scratch)], PRIVATE);
}

/** Side inputs are small by design, and are shipped from this machine like any other file. */
export async function fetchSideInputs(plan: Plan, { client }: Cluster): Promise<void> {
  for (const step of plan.steps) {
    for (const word of programsOf(step).flatMap(({ words }) => words)) {
      if (typeof word !== "object" || !("side" in word) || word.side.kind !== "remote") continue;
      const path = join(mkdtempSync(join(client.folder, "side-")), "side");
      await client.fs(["-get", literalGlob(word.side.path), path]);
      word.side = { ...word.side, kind: "local", path };
    }
  }
}
