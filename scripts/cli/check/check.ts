// Runs a job as a cluster might, and compares each result with that of the plainest run.

import { statSync } from "node:fs";
import { errorMessage, isExplained } from "../../../lib/values/errors.ts";
import { filesOf, type Plan, type PlannedStep, programsOf, type StepTuning, stepTitle } from "../../plan/plan.ts";
import { type OrderedLines, orderResult } from "../../result/order.ts";
import { RangeReader } from "../../result/range-reader.ts";
import { rangesOf } from "../../result/ranges.ts";
import { newContext } from "../../runners/context.ts";
import { lastLines, runLocal } from "../../runners/local/run-local.ts";
import { counterExcess } from "../../runners/reports/hadoop-limits.ts";
import { Display } from "../../system/display.ts";
import type { Workspace } from "../../system/workspace.ts";
import { showLine } from "../golden/diff.ts";
import { likelyCauses, NOT_REPEATABLE, partsOf, type Variation, variationsFor } from "./variations.ts";

/** One split a file, one reducer, no combiner: what a bare pipe does. */
const PLAIN: StepTuning = { splitSize: 2 ** 50, reducers: 1, combinerPasses: 0 };

/** Reports each variation through `say`, and stops at the first that differs. Returns whether none did. */
export async function check(plan: Plan, workspace: Workspace, say: (line: string) => Promise<void>): Promise<boolean> {
  const silent = new Display(true, () => {});
  const run = async (tuningOf: (step: number) => StepTuning) => {
    const context = newContext(plan, workspace, silent, tuningOf);
    const outputs = await runLocal(plan, context);
    return {
      outputs,
      steps: context.reports.steps,
      result: await orderResult(lastLines(plan, outputs, context), plan.output, workspace),
    };
  };
  const plain = await run(() => PLAIN);

  for (const [step, { counters }] of plain.steps.entries()) {
    const excess = counterExcess([...counters.groups.values()]);
    if (excess === undefined) continue;
    await say(`TOO MANY counters in ${stepTitle(plan, step)}, Millrace's own included`);
    await say(`  ${excess}`);
    return false;
  }

  const largestInput = ({ sources }: PlannedStep) =>
    Math.max(
      1,
      ...sources.flatMap((source) =>
        "step" in source.from ? plain.outputs[source.from.step].map(sizeOf) : filesOf(source).map(({ size }) => size),
      ),
    );
  /** Varies the steps up to `last`, and describes how the result then differs. */
  const differenceWith = async ({ splits, tuning }: Pick<Variation, "splits" | "tuning">, last: number) => {
    const varied = (step: number) => ({
      ...PLAIN,
      ...tuning,
      ...(splits && { splitSize: Math.ceil(largestInput(plan.steps[step]) / splits) }),
    });
    try {
      const { result } = await run((step) => (step <= last ? varied(step) : PLAIN));
      return firstDifference(plain.result, result, plan.output.sortFields);
    } catch (error) {
      if (!isExplained(error)) throw error;
      return ["The job fails:", ...errorMessage(error).split("\n")];
    }
  };

  const parts = plan.steps.map((step, index) => partsOf(step, plain.steps[index].counters));
  for (const variation of variationsFor(parts)) {
    let difference = await differenceWith(variation, plan.steps.length - 1);
    if (difference === undefined) {
      await say(`same     ${variation.title}`);
      continue;
    }
    // A step's own output may rightly differ, as partial totals do. The one at fault is the first to change the result.
    let culprit = 0;
    for (; culprit < plan.steps.length - 1; culprit++) {
      const earlier = await differenceWith(variation, culprit);
      difference = earlier ?? difference;
      if (earlier) break;
    }
    const scripts = programsOf(plan.steps[culprit]).flatMap(({ label, author }) =>
      author === "helper" ? [] : [label],
    );
    await say(`DIFFERS  ${variation.title}, in ${stepTitle(plan, culprit)}: ${scripts.join(", ")}`);
    // A job that differs only now and then may have passed its second run by chance.
    const isRepeatable = (await differenceWith({ tuning: {} }, culprit)) === undefined;
    const causes = isRepeatable ? likelyCauses(variation, parts[culprit]) : [NOT_REPEATABLE];
    for (const line of [...difference, ...causes]) await say(`  ${line}`);
    return false;
  }
  return true;
}

function sizeOf(path: string): number {
  return statSync(path).size;
}

function firstDifference(expected: OrderedLines, actual: OrderedLines, sortFields: number): string[] | undefined {
  const [ours, theirs] = [expected, actual].map(linesIn);
  const cellsOf = (line: string) => `${line.split("\t").slice(sortFields).join("  ")}\n`;
  const show = (line: string | undefined, other: string | undefined) =>
    line === undefined ? "(no more rows)" : showLine(cellsOf(line), other && cellsOf(other));
  for (let row = 1; ; row++) {
    const [{ value: plain }, { value: varied }] = [ours.next(), theirs.next()];
    if (plain !== varied)
      return [
        `First difference at row ${row}:`,
        `  one split and reducer: ${show(plain, varied)}`,
        `  this variation:        ${show(varied, plain)}`,
      ];
    if (plain === undefined) return undefined;
  }
}

function* linesIn(result: OrderedLines): Generator<string, undefined> {
  const reader = new RangeReader();
  for (const range of rangesOf(result)) yield* reader.read(range).toString("latin1").slice(0, -1).split("\n");
}
