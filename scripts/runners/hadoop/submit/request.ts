// The choices for one step: how its files are cut, how many reducers it has, and whether one container will do.

import { hasOneReducer, type Plan } from "../../../plan/plan.ts";
import type { RunContext } from "../../context.ts";
import { TaskRunner } from "../../task-runner.ts";
import type { Capacity } from "../client/capacity.ts";
import type { Cluster } from "../client/cluster.ts";
import { JobInput } from "../inputs/job-input.ts";
import { clusterSplitSize } from "../inputs/split-size.ts";
import { type ClusterDepth, type Means, planSplits } from "../inputs/splitting.ts";
import type { Request } from "./submission.ts";

/** Of a step's input, as in Pig and Hive. */
const BYTES_PER_REDUCER = 1024 ** 3;
const MOST_REDUCERS = 999;
/** A step that reads no more than this, all of it from earlier steps, runs in one container. */
const SMALL_BYTES = 64 * 1024 * 1024;

export interface StepCall {
  plan: Plan;
  index: number;
  context: RunContext;
  cluster: Cluster;
  /** Where an earlier step's output is on the cluster, and its size, which may be a guess. */
  earlier(step: number): { folder: string; bytes: number };
  /** This machine's copy of it. */
  stepFile(step: number): string;
  /** Absent for `explain`, whose script may be run on another cluster. */
  capacity?(): Promise<Capacity | undefined>;
}

/** `bytes` is what the step reads. */
export async function requestOf(
  call: StepCall,
  output: string,
  depth: ClusterDepth,
  probe?: Means["probe"],
): Promise<Request & { bytes: number }> {
  const { plan, index, context, cluster, earlier, stepFile } = call;
  const { flags } = cluster;
  const step = plan.steps[index];
  const means = { runner: new TaskRunner(context, { stepFile }), remote: cluster.files, probe };
  const bytes = step.sources
    .flatMap(({ from }) => ("step" in from ? [earlier(from.step).bytes] : from.files.map(({ size }) => size)))
    .reduce((sum, size) => sum + size, 0);
  const wanted = flags.splitSize ?? (await clusterSplitSize(step, bytes, call.capacity));
  const splitPlan = await planSplits(step, wanted, depth, means);
  const { splitSize } = splitPlan;

  const fixed = step.reduce.length === 0 ? 0 : hasOneReducer(step) ? 1 : flags.reducers;
  const reducers = fixed ?? Math.min(Math.max(Math.round(bytes / BYTES_PER_REDUCER), 1), MOST_REDUCERS);
  const isSmall = step.sources.every(({ from }) => "step" in from) && bytes <= SMALL_BYTES && reducers <= 1;
  const jobInput = new JobInput(cluster).addStep(step, splitPlan, (before) => earlier(before).folder);
  return { plan, index, jobInput, splitSize, reducers, isSmall, mode: "map", output, bytes };
}
