// The ways in which `check` runs a job, and what a difference in each may mean.

import { accumulatorsIn } from "../../../lib/lines/codec/signature.ts";
import { usesIn } from "../../../lib/protocol/channel-uses.ts";
import type { Counters } from "../../../lib/protocol/counters.ts";
import { hasOneReducer, type PlannedStep, type Program, programsOf, type StepTuning } from "../../plan/plan.ts";

/** What a step is made of. A variation is tried, and a cause is named, only for a step that has its part. */
export interface Parts {
  mapper: boolean;
  combiner: boolean;
  /** A reducer, and it may be one of several. */
  reducers: boolean;
  /** A stage that uses the library. */
  script: boolean;
  /** A stage of the user's own. */
  own: boolean;
  ownReducer: boolean;
  totals: boolean;
  ownAccumulator: boolean;
}

const LIBRARY_ACCUMULATORS = ["Count", "Sum", "Mean", "Min", "Max", "Variance", "DistinctCount", "Quantiles"];

/** `counters` are those of a plain run, and tell which channels the step emits. */
export function partsOf(step: PlannedStep, counters: Counters): Parts {
  const isStage = ({ author }: Program) => author !== "helper";
  const stages = programsOf(step).filter(isStage);
  const accumulators = usesIn(counters).flatMap(({ use, signature }) =>
    use === "emits" ? accumulatorsIn(signature) : [],
  );
  return {
    mapper: step.sources.some(({ map }) => map.some(isStage)),
    combiner: step.combine.length > 0,
    reducers: step.reduce.length > 0 && !hasOneReducer(step),
    script: stages.some(({ kind }) => kind === "script"),
    own: stages.some(({ author }) => author === "user"),
    ownReducer: step.reduce.some(({ author }) => author === "user"),
    totals: accumulators.length > 0,
    ownAccumulator: accumulators.some((kind) => !LIBRARY_ACCUMULATORS.includes(kind)),
  };
}

type Cause = [part: keyof Parts | "any", sentence: string];

export interface Variation {
  title: string;
  /** The number of splits to cut a step's largest file into, and the step's other settings. */
  splits?: number;
  tuning: StepTuning;
  needs?: keyof Parts;
  causes: Cause[];
}

export const NOT_REPEATABLE = "The job is not repeatable. Look for random numbers and the clock.";

const BY_TOTALS: Cause[] = [
  ["ownAccumulator", "An accumulator's merge may not undo its save, or may depend on order."],
  [
    "totals",
    "A stage may read an accumulator that it emits, or print those totals, though they are only one task's share.",
  ],
];
const BY_SPLITS: Cause[] = [
  ["mapper", "A mapper may depend on where its split begins or ends, as when it skips a header by position."],
  ...BY_TOTALS,
];
const BY_REDUCERS: Cause[] = [
  [
    "reducers",
    "A reducer depends on which keys it shares its task with. If it must see them all, as for a top ten, set `reducers: 1`.",
  ],
];
const BY_COMBINER: Cause[] = [
  [
    "combiner",
    "A combiner may run any number of times. It must keep each key, and print lines of the kind that it reads.",
  ],
];
const BY_FAST_PATHS: Cause[] = [
  ...BY_TOTALS,
  [
    "script",
    "A column's parse may keep state, though it is called only once for a text that repeats. Or this is a fault of Millrace's.",
  ],
];

/** In an order that tries each thing alone before it is combined with another. */
export function variationsFor(steps: readonly Parts[]): Variation[] {
  const has = (part: keyof Parts) => steps.some((parts) => parts[part]);
  const together = [
    "5 splits",
    ...(has("reducers") ? ["3 reducers"] : []),
    ...(has("combiner") ? ["2 combiner passes"] : []),
  ];
  const all: Variation[] = [
    { title: "a second run", tuning: {}, causes: [["any", NOT_REPEATABLE]] },
    { title: "plain: every fast path off", tuning: { fastPaths: "off" }, needs: "script", causes: BY_FAST_PATHS },
    {
      title: "forced: every fast path, as on a large input",
      tuning: { fastPaths: "forced" },
      needs: "script",
      causes: BY_FAST_PATHS,
    },
    ...[2, 7].map((splits) => ({ title: `${splits} splits`, splits, tuning: {}, causes: BY_SPLITS })),
    ...[2, 5].map(
      (reducers): Variation => ({
        title: `${reducers} reducers`,
        tuning: { reducers },
        needs: "reducers",
        causes: BY_REDUCERS,
      }),
    ),
    { title: "a reducer with no input", tuning: { idleReducers: "always" }, needs: "ownReducer", causes: [] },
    {
      title: "only the files that are shipped",
      tuning: { isolated: true },
      needs: "own",
      causes: [
        [
          "own",
          "A cluster gets only the files that a stage names, each alone in a folder of its own. Name what it reads with { file }, and ship a script with its imports as one folder.",
        ],
      ],
    },
    { title: "merging flushed often", tuning: { mergeLimit: 2 }, needs: "totals", causes: BY_TOTALS },
    { title: "1 combiner pass", tuning: { combinerPasses: 1 }, needs: "combiner", causes: BY_COMBINER },
    { title: "3 combiner passes", tuning: { combinerPasses: 3 }, needs: "combiner", causes: BY_COMBINER },
    ...[2, 7].map(
      (splits): Variation => ({
        title: `${splits} splits and 1 combiner pass`,
        splits,
        tuning: { combinerPasses: 1 },
        needs: "combiner",
        causes: [...BY_COMBINER, ["combiner", "A mean of means is wrong: carry the sum and the count."]],
      }),
    ),
    {
      title: together.join(", ").replace(/, ([^,]*)$/, " and $1"),
      splits: 5,
      tuning: { reducers: 3, combinerPasses: 2 },
      causes: [...BY_SPLITS, ...BY_REDUCERS, ...BY_COMBINER],
    },
  ];
  return all.filter(({ needs }) => needs === undefined || has(needs));
}

export function likelyCauses({ causes }: Variation, parts: Parts): string[] {
  return causes.flatMap(([part, sentence]) => (part === "any" || parts[part] ? [sentence] : []));
}
