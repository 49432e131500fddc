import type { TaskConfig } from "../../../lib/protocol/task-config.ts";
import type { InputFile, PlannedSource, PlannedStep, StepTuning } from "../../plan/plan.ts";

/** One step of a plan, with its files at hand and the choices for this run made. */
export interface MapJob {
  step: PlannedStep;
  title: string;
  sources: { source: PlannedSource; files: InputFile[] }[];
  bytes: number;
  tuning: StepTuning;
  /** 0 for a map-only step. */
  reducers: number;
  /** The step ends a job whose result is put in order, so its tasks write sorted runs. */
  endsInRuns: boolean;
  /** Its mappers write the final format. */
  delimited?: TaskConfig["delimited"];
}

/** For each reducer, the files that hold its lines. A map-only step has one list, of its part files. */
export interface MapOutput {
  files: string[][];
  /** They need only be merged. Hadoop does no more with what a combiner wrote, in whatever order that is. */
  areRuns: boolean;
}
