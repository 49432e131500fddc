import { appendFileSync, readFileSync, statSync } from "node:fs";
import { FORMULAS, GROUPS, ROWS_WRITTEN } from "../../../lib/protocol/counters.ts";
import type { TaskConfig } from "../../../lib/protocol/task-config.ts";
import { entered, isOn, withFastPaths } from "../../../lib/tuning/fast-paths.ts";
import {
  fileUses,
  hasOneReducer,
  type InputFile,
  type Plan,
  type PlannedStep,
  programsOf,
  sideFilesOf,
  stepTitle,
} from "../../plan/plan.ts";
import { isLineAdapter } from "../../plan/steps/helper-programs.ts";
import type { Lines } from "../../result/order.ts";
import { CORES } from "../../system/pool.ts";
import { sortAbilities } from "../../system/sort-abilities.ts";
import { keepStreams } from "../../system/streams.ts";
import type { Workspace } from "../../system/workspace.ts";
import type { RunContext } from "../context.ts";
import { inWorkspace, type Runner } from "../runner.ts";
import { runSteps } from "../steps.ts";
import { type Surroundings, TaskRunner } from "../task-runner.ts";
import { isolation } from "./isolation.ts";
import type { MapJob } from "./local-step.ts";
import { runMapPhase } from "./map-phase.ts";
import { runReducePhase } from "./reduce-phase.ts";
import { Starters } from "./starters.ts";

/** A step that reads less than this gets one reducer. */
const BYTES_FOR_ALL_CORES = 4 * 1024 * 1024;

/** The Node of the job's first mapper is started while the job is planned. */
export function localRunner(workspace: Workspace, isBuiltIn: boolean): Runner {
  const starters = new Starters(workspace);
  starters.prepareFirst(isBuiltIn);
  return {
    ...inWorkspace(workspace, true),
    async run(plan, context, wanted) {
      const uses = fileUses(plan);
      const sides = plan.steps.flatMap((step) => sideFilesOf(programsOf(step)));
      const again = uses.filter((file, index) => file.kind === "stream" && uses.indexOf(file) !== index);
      await keepStreams([...sides, ...again], workspace);
      const needsNoOrdering = plan.steps.at(-1)?.keepsOrder && plan.output.whenEmpty.length === 0 && !context.keep;
      if (wanted === undefined || !needsNoOrdering || !isOn("mapperCsv"))
        return lastLines(plan, await runLocal(plan, context, { starters }), context);
      entered("mapperCsv");
      // Lines that need no ordering can be given their format where they are made.
      const lines = lastLines(
        plan,
        await runLocal(plan, context, { starters, delimited: { ...plan.output, ...wanted } }),
        context,
      );
      const [rows, formulas] = [ROWS_WRITTEN, FORMULAS].map((name) =>
        context.reports.diagnostics.counters.get(GROUPS.rows, name),
      );
      return lines.files.length === 0 ? lines : { ...lines, formatted: { rows, formulas } };
    },
  };
}

/** What is kept is part files, as for any other step. */
function endsInRuns(plan: Plan, { keep }: RunContext): boolean {
  return plan.output.sorted && keep === undefined && isOn("sortedRuns");
}

/** The mappers' runs are merged into the result in any case, so a reducer that only passes their lines on can be left out. */
function withoutIdentityReducer(step: PlannedStep): PlannedStep {
  const [first] = step.reduce;
  const isIdentity = step.reduce.length === 1 && isLineAdapter(first) && first.words.length === 1;
  return isIdentity && isOn("resultMerge") ? { ...step, reduce: [] } : step;
}

export function lastLines(plan: Plan, outputs: readonly string[][], context: RunContext): Lines {
  return { files: outputs.at(-1) ?? [], areRuns: endsInRuns(plan, context) };
}

/** Runs a plan on this machine. Returns each step's part files, or for a result that is put in order its sorted runs. */
export async function runLocal(
  plan: Plan,
  context: RunContext,
  {
    delimited,
    starters,
    ...extra
  }: Omit<Surroundings, "stepFile"> & Pick<TaskConfig, "delimited"> & { starters?: Starters } = {},
): Promise<string[][]> {
  const { workspace, reports } = context;
  const outputs: string[][] = [];
  const stepFile = stepFiles(outputs, context);

  const sortsLast = endsInRuns(plan, context);
  const runStep = async (index: number) => {
    const isEnd = sortsLast && index === plan.steps.length - 1;
    const step = isEnd ? withoutIdentityReducer(plan.steps[index]) : plan.steps[index];
    const sources = step.sources.map((source) => ({
      source,
      files: "files" in source.from ? source.from.files : partsAsInput(plan, source.from.step, outputs, context),
    }));
    const files = sources.flatMap((source) => source.files);
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    const tuning = context.tuningOf(index);
    const runner = new TaskRunner(context, {
      ...extra,
      ...(tuning.isolated && isolation(workspace)),
      stepFile,
      started: starters?.take,
    });
    const large = bytes > BYTES_FOR_ALL_CORES || files.some(({ kind }) => kind === "stream");
    const reducers = step.reduce.length === 0 ? 0 : hasOneReducer(step) ? 1 : (tuning.reducers ?? (large ? CORES : 1));
    const job: MapJob = {
      step,
      title: stepTitle(plan, index),
      sources,
      bytes,
      tuning,
      reducers,
      endsInRuns: isEnd,
      delimited: step.keepsOrder ? delimited : undefined,
    };
    // Only a program that writes runs can be started ahead. That, and trying `sort`, wait until the mappers run.
    const next = job.endsInRuns ? step.reduce.at(-1) : plan.steps[index + 1]?.sources[0]?.map.at(-1);
    const preparing = setImmediate(() => {
      if (next) starters?.prepare(next);
      if (reducers > 0) sortAbilities(workspace.root);
    });
    const mapped = await runMapPhase(job, runner).finally(() => clearImmediate(preparing));
    reports.diagnostics.refuseMostlyBadFiles();
    const parts = reducers === 0 ? mapped.files[0] : await runReducePhase(job, mapped, runner);
    const wanted = new Set([...outputs.flat(), ...parts]);
    workspace.discard(mapped.files.flat().filter((file) => !wanted.has(file)));
    return parts;
  };
  const cache =
    context.keep && (await import("../cache/step-cache.ts")).localStepCache(context.keep.dir, plan, workspace);
  const runAsAsked = (index: number) => withFastPaths(context.tuningOf(index).fastPaths, () => runStep(index));
  await runSteps(plan, context, outputs, runAsAsked, cache);
  return outputs;
}

function partsAsInput(plan: Plan, step: number, outputs: string[][], { reports }: RunContext): InputFile[] {
  return outputs[step].map((path, part) => {
    const file: InputFile = {
      id: path,
      name: `part ${part} of ${stepTitle(plan, step)}`,
      path,
      kind: "local",
      size: statSync(path).size,
    };
    reports.name(file.id, file.name);
    return file;
  });
}

/** Joins a step's parts into the one file that is shipped as a side input. */
function stepFiles(outputs: readonly string[][], { workspace }: RunContext): (step: number) => string {
  const joined = new Map<number, string>();
  return (step) => {
    if (outputs[step].length === 1) return outputs[step][0];
    if (!joined.has(step)) {
      const path = workspace.path("side");
      for (const part of outputs[step]) appendFileSync(path, readFileSync(part));
      joined.set(step, path);
    }
    return joined.get(step) ?? "";
  };
}
