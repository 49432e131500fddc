import { randomUUID } from "node:crypto";
import { GROUPS, LINES_OUT } from "../../../lib/protocol/counters.ts";
import { isUri } from "../../plan/inputs/inputs.ts";
import { fileUses, type Plan, programsOf, sideStepsOf } from "../../plan/plan.ts";
import { keepStreams } from "../../system/streams.ts";
import type { Workspace } from "../../system/workspace.ts";
import { literalGlob } from "../../tasks/hadoop/paths.ts";
import { keptFolder, localStepCache } from "../cache/step-cache.ts";
import type { RunContext } from "../context.ts";
import { inWorkspace, type Runner } from "../runner.ts";
import type { RunFlags } from "../settings.ts";
import { runSteps } from "../steps.ts";
import { Cluster } from "./client/cluster.ts";
import { RemoteOutput, refuseRemoteInputs } from "./output/remote-output.ts";
import { cacheHere, cacheOnCluster, StepOutput } from "./output/step-output.ts";
import { enforcedSettings, overridden } from "./submit/enforced-settings.ts";
import { withNumberedLines } from "./submit/numbering.ts";
import { StepRun } from "./submit/run-step.ts";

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
  const { workspace, reports, display, keep } = context;
  const { client, scratch, flags } = cluster;
  const remote = isUri(flags.outputDir ?? "") ? new RemoteOutput(flags.outputDir ?? "", plan, cluster) : undefined;
  const keepsThere = keep !== undefined && isUri(keep.dir);
  for (const step of keepsThere ? plan.steps.keys() : [])
    refuseRemoteInputs("--keep", keptFolder(keep?.dir ?? "", step), plan);
  await remote?.checkAtStart();
  if (keep) await cluster.files.stamp(fileUses(plan).filter(({ kind }) => kind === "remote"));
  await prepare(plan, context, cluster);
  workspace.defer(async () => {
    const leftovers = [cluster.hasScratch && scratch, remote && !remote.holdsOutput && remote.holder].filter(
      (path) => typeof path === "string",
    );
    if (leftovers.length > 0)
      await client
        .tryFs(["-rm", "-r", "-f", "-skipTrash", ...leftovers.map(literalGlob)], { signal: null })
        .catch(() => {});
  });

  const outputs: StepOutput[] = [];
  const runStep = async (index: number) => {
    const step = plan.steps[index];
    const sides = new Map<number, string>();
    for (const side of sideStepsOf(programsOf(step))) sides.set(side, await outputs[side].asOneFile());
    for (const { from } of step.sources) if ("step" in from) await outputs[from.step].onCluster(display);
    const earlier = (before: number) => ({ folder: outputs[before].folder ?? "", bytes: outputs[before].bytes });
    const last = remote && index === plan.steps.length - 1 ? remote.staged : undefined;
    const folder = keepsThere ? keptFolder(keep.dir, index) : (last ?? cluster.newPath("step"));
    const log = await new StepRun({
      plan,
      index,
      context,
      cluster,
      earlier,
      stepFile: (side) => sides.get(side) ?? "",
      // Such a step uploads its combined splits. Each of the two calls starts a JVM, so they are made side by side.
      capacity: async () => (await Promise.all([cluster.capacity(), cluster.makeScratch()]))[0],
    }).run(folder);
    reports.diagnostics.refuseMostlyBadFiles();
    const listed = async () =>
      (await cluster.files.entries([literalGlob(folder)]))?.reduce((sum, { size }) => sum + size, 0) ?? 0;
    return new StepOutput(cluster, log.framework.get("Bytes Written") ?? (await listed()), folder);
  };
  const cache =
    keep &&
    (keepsThere ? cacheOnCluster(keep.dir, cluster) : cacheHere(localStepCache(keep.dir, plan, workspace), cluster));
  await runSteps(plan, context, outputs, runStep, cache);

  const result = outputs[outputs.length - 1];
  if (remote === undefined) return result.here();
  await remote.commit(await result.onCluster(display), reports.steps.at(-1)?.counters.get(GROUPS.rows, LINES_OUT) ?? 0);
  return [];
}

/** Looks the user's settings over, and fetches side inputs: they are small by design, and are shipped like any other file. */
export async function prepare(plan: Plan, { display }: RunContext, { flags, files }: Cluster): Promise<void> {
  for (const name of overridden(flags.define, enforcedSettings(1, -1, false)))
    display.warn(
      `-D ${name} has no effect, since the result depends on that setting. ${/reduces$|reduce.tasks$/.test(name) ? "Use --reducers" : "Drop it"}.`,
    );
  const words = plan.steps.flatMap((step) => programsOf(step).flatMap((program) => program.words));
  const sides = words.flatMap((word) =>
    typeof word === "object" && "side" in word && word.side.kind === "remote" ? [word] : [],
  );
  await files.copies.fetchWhole(sides.map(({ side }) => side));
  for (const word of sides)
    word.side = {
      ...word.side,
      kind: "local",
      path: files.copies.pathOf(word.side),
      modified: word.side.modified ?? randomUUID(),
    };
}
