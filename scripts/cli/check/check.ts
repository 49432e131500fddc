// Runs a job as a cluster might, and compares each result with that of the plainest run.

import { statSync } from "node:fs";
import { errorMessage, isExplained } from "../../../lib/values/errors.ts";
import { printable } from "../../../lib/values/printable.ts";
import {
  filesOf,
  hasOneReducer,
  type Layout,
  type Plan,
  type PlannedStep,
  programsOf,
  stepTitle,
} from "../../plan/plan.ts";
import { orderResult, type Result } from "../../result/order.ts";
import { RangeReader } from "../../result/range-reader.ts";
import { rangesOf } from "../../result/ranges.ts";
import { newContext } from "../../runners/context.ts";
import { lastLines, runLocal } from "../../runners/local/run-local.ts";
import { Display } from "../../system/display.ts";
import type { Workspace } from "../../system/workspace.ts";

/** One split a file, one reducer, no combiner: what a bare pipe does. */
const PLAIN: Layout = { splitSize: 2 ** 50, reducers: 1, combinerPasses: 0 };

/** Hadoop allows 120 and 50, and has some of its own among them. */
const MOST_COUNTERS = { names: 112, groups: 44 };

interface Variation {
  title: string;
  /** The number of splits to cut a step's largest file into, and the rest of the layout. */
  splits?: number;
  layout: Layout;
  /** A setting of the engine's fast paths. */
  fastPaths?: string;
  appliesTo?(step: PlannedStep): boolean;
  /** What a difference most likely means. */
  hint: string;
}

const hasCombiner = (step: PlannedStep) => step.combine.length > 0;
const hasReducers = (step: PlannedStep) => step.reduce.length > 0 && !hasOneReducer(step);

const hasScripts = (step: PlannedStep) =>
  programsOf(step).some(({ kind, author }) => kind === "script" && author !== "helper");

const BY_FAST_PATHS =
  "A stage depends on what changes with the size of its input, such as the value that an accumulator holds in a mapper.";
const BY_SPLITS = "A mapper depends on where its split begins or ends, as when it skips a header by position.";
const BY_REDUCERS =
  "A reducer depends on which keys it shares its task with. If it must see them all, as for a top ten, set `reducers: 1`.";
const BY_COMBINER =
  "A combiner may run any number of times. It must keep each key, and print lines of the kind that it reads.";

const VARIATIONS: Variation[] = [
  { title: "a second run", layout: {}, hint: "The job is not repeatable. Look for random numbers and the clock." },
  { title: "plain: every fast path off", layout: {}, fastPaths: "off", appliesTo: hasScripts, hint: BY_FAST_PATHS },
  {
    title: "forced: every fast path, as on a large input",
    layout: {},
    fastPaths: "forced",
    appliesTo: hasScripts,
    hint: BY_FAST_PATHS,
  },
  { title: "2 splits", splits: 2, layout: {}, hint: BY_SPLITS },
  { title: "7 splits", splits: 7, layout: {}, hint: BY_SPLITS },
  { title: "2 reducers", layout: { reducers: 2 }, appliesTo: hasReducers, hint: BY_REDUCERS },
  { title: "5 reducers", layout: { reducers: 5 }, appliesTo: hasReducers, hint: BY_REDUCERS },
  {
    title: "merging flushed often",
    layout: { mergeLimit: 2 },
    hint: "An accumulator's merge does not undo its save, or depends on order.",
  },
  { title: "1 combiner pass", layout: { combinerPasses: 1 }, appliesTo: hasCombiner, hint: BY_COMBINER },
  { title: "3 combiner passes", layout: { combinerPasses: 3 }, appliesTo: hasCombiner, hint: BY_COMBINER },
  ...[2, 7].map((splits) => ({
    title: `${splits} splits and 1 combiner pass`,
    splits,
    layout: { combinerPasses: 1 },
    appliesTo: hasCombiner,
    hint: `${BY_COMBINER} A mean of means is wrong: carry the sum and the count.`,
  })),
  {
    title: "5 splits, 3 reducers and 2 combiner passes",
    splits: 5,
    layout: { reducers: 3, combinerPasses: 2 },
    hint: "Each of these passes alone.",
  },
];

/** Reports each variation through `say`, and stops at the first that differs. Returns whether none did. */
export async function check(plan: Plan, workspace: Workspace, say: (line: string) => Promise<void>): Promise<boolean> {
  const silent = new Display(true, () => {});
  const run = async (layoutOf: (step: number) => Layout) => {
    const context = newContext(plan, workspace, silent, layoutOf);
    const outputs = await runLocal(plan, context);
    return {
      outputs,
      steps: context.reports.steps,
      result: await orderResult(lastLines(plan, outputs, context), plan.output, workspace),
    };
  };
  const plain = await run(() => PLAIN);

  for (const [step, { counters }] of plain.steps.entries()) {
    const count = [...counters.groups.values()].reduce((sum, names) => sum + names.size, 0);
    if (count <= MOST_COUNTERS.names && counters.groups.size <= MOST_COUNTERS.groups) continue;
    await say(
      `TOO MANY counters in ${stepTitle(plan, step)}: ${count} in ${counters.groups.size} groups, Millrace's own included`,
    );
    await say(
      `  Hadoop fails a step with over ${MOST_COUNTERS.names} counters or ${MOST_COUNTERS.groups} groups beside its own. Emit them as rows.`,
    );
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
  const differenceWith = async ({ splits, layout, fastPaths }: Variation, last: number) => {
    const varied = (step: number) => ({
      ...PLAIN,
      ...layout,
      fastPaths,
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

  for (const variation of VARIATIONS.filter(({ appliesTo }) => appliesTo === undefined || plan.steps.some(appliesTo))) {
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
    for (const line of [...difference, variation.hint]) await say(`  ${line}`);
    return false;
  }
  return true;
}

function sizeOf(path: string): number {
  return statSync(path).size;
}

function firstDifference(expected: Result, actual: Result, sortFields: number): string[] | undefined {
  const [ours, theirs] = [expected, actual].map(linesIn);
  const show = (line: string | undefined) =>
    line === undefined
      ? "(no more rows)"
      : line
          .split("\t")
          .slice(sortFields)
          .map((cell) => printable(cell, 60))
          .join("  ");
  for (let row = 1; ; row++) {
    const [{ value: plain }, { value: varied }] = [ours.next(), theirs.next()];
    if (plain !== varied)
      return [
        `First difference at row ${row}:`,
        `  one split and reducer: ${show(plain)}`,
        `  this variation:        ${show(varied)}`,
      ];
    if (plain === undefined) return undefined;
  }
}

function* linesIn(result: Result): Generator<string, undefined> {
  const reader = new RangeReader();
  for (const range of rangesOf(result)) yield* reader.read(range).toString().slice(0, -1).split("\n");
}
