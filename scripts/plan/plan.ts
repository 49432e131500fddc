// A plan is a job with its flags applied and its files found. Every runner works from it alone.

import type { Stamp } from "../../lib/input/bytes/split.ts";
import type { Chart, ColumnType } from "../../lib/job/definition.ts";
import type { Provenance } from "../../lib/protocol/splits.ts";
import type { StoredType } from "../../lib/values/stored-types.ts";

export interface InputFile extends Provenance {
  /** What tasks call it in their reports, and what the user called it. */
  id: string;
  name: string;
  /** A real path; for `remote` a URI; for `stream` the path of a pipe, or `-` for stdin. */
  path: string;
  kind: "local" | "remote" | "stream";
  size: number;
  /** For a file on a cluster, with --keep: when it last changed. */
  modified?: string;
  /** Its place among the files of its input. */
  rank?: number;
  /** What it was when the run began, if it is a file of this machine or stdin comes from one. */
  stamp?: Stamp & { path: string };
  /** The part of its name that a folder or a glob stands for. Partitions there are among its columns unasked. */
  below?: string;
}

/** Each runner turns the words that stand for files into paths that its tasks can open. */
export type Word = string | { file: string } | { side: InputFile } | { step: number };

export interface Program {
  /** What error messages call it. */
  label: string;
  /**
   * A `script` uses Millrace's library, and takes a task config. Any other program is `external`, and sees only stdin
   * and stdout.
   */
  kind: "script" | "external";
  /** A `helper` is one that the planner adds, such as the line adapter on each side of an external command. */
  author: "user" | "built-in" | "helper";
  /** Given a byte range, it can detect its file's format from the head, so the file may be cut without a probe. */
  findsFormat: boolean;
  /** Node runs it, with the words as its arguments. */
  node: boolean;
  words: Word[];
  /** It asks the environment for its file's name, so a task must give it only one file. */
  namesFile?: boolean;
  /** For a job's script: its place in its step, under which it reports its channels. */
  stage?: string;
  /**
   * For a function in a job's file: the part of the bundle that can affect it, by which --keep tells whether it has
   * changed.
   */
  code?(): string;
}

export type Origin = { input: string; files: InputFile[] } | { step: number };

export interface PlannedSource {
  from: Origin;
  /** A pipeline that begins and ends with a script. Empty when an earlier step's lines pass as they are. */
  map: Program[];
  /** Its map tasks, where they must be Hadoop's own. Without an end a task reads its whole file. */
  splits?: { file: InputFile; start: number; end?: number }[];
  /** An earlier step has read and reported the same rows. */
  quiet: boolean;
}

export interface PlannedStep {
  name: string;
  sources: PlannedSource[];
  combine: Program[];
  /** Empty for a map-only step. */
  reduce: Program[];
  /** It is declared with `reducers: 1`. */
  single: boolean;
  /** Is map-only, and its tasks' lines, end to end in the order of their splits, are the result. */
  keepsOrder?: boolean;
  /** A `keepsOrder` step reads its lines, so their order must not depend on the number of reducers either. */
  feedsOrder?: boolean;
  keyFields: number;
}

export interface PlannedOutput {
  columns: [name: string, type: ColumnType, stored?: StoredType][];
  sortFields: number;
  /** The last step's lines are put in byte order. Otherwise their own is kept, or they go to a folder. */
  sorted: boolean;
  /** In the line format, without sort fields. */
  whenEmpty: string[];
  advice?: string;
  /** The lines are wanted as they are, with no header or format. */
  raw?: boolean;
}

export interface Plan {
  name: string;
  /** In one line. */
  about: string;
  steps: PlannedStep[];
  output: PlannedOutput;
  chart?: Chart;
  /** About how the job is declared. */
  warnings?: string[];
}

/** How a step is cut up and run. No choice here may change the result. */
export interface StepTuning {
  reducers?: number;
  splitSize?: number;
  /** Local only. Default 1. */
  combinerPasses?: number;
  mergeLimit?: number;
  /** Local only. A reducer that fails on no input gets a warning. `fail` does as Hadoop does, and `always` tries one in any case. */
  idleReducers?: "fail" | "always";
  /** Local only. As on a cluster, each task runs in an empty folder, and each of the job's files is alone in its own. */
  isolated?: boolean;
  /** Local only. A setting of the engine's fast paths. */
  fastPaths?: string;
}

/** A file as Hadoop names it to a mapper: by the path that was given, with no link followed and nothing encoded. */
export function hadoopName({ kind, origin, path }: InputFile): string {
  return kind === "remote" ? path : `file:${origin ?? path}`;
}

/** Whether a step has one reducer, whatever --reducers says. */
export function hasOneReducer({ single, feedsOrder }: PlannedStep): boolean {
  return single || feedsOrder === true;
}

export function programsOf(step: PlannedStep): Program[] {
  return [...step.sources.flatMap(({ map }) => map), ...step.combine, ...step.reduce];
}

/** The pipelines whose lines are the step's. */
export function endsOf({ sources, reduce }: PlannedStep): Program[][] {
  return reduce.length > 0 ? [reduce] : sources.map(({ map }) => map);
}

/** The earlier steps whose output these programs get as side files. */
export function sideStepsOf(programs: readonly Program[]): number[] {
  return programs.flatMap(({ words }) =>
    words.flatMap((word) => (typeof word === "object" && "step" in word ? [word.step] : [])),
  );
}

export function filesOf({ from }: PlannedSource): InputFile[] {
  return "files" in from ? from.files : [];
}

export function sideFilesOf(programs: readonly Program[]): InputFile[] {
  return programs.flatMap(({ words }) =>
    words.flatMap((word) => (typeof word === "object" && "side" in word ? [word.side] : [])),
  );
}

/** Every use of an input file, so a file that is read twice is here twice. */
export function fileUses(plan: Plan): InputFile[] {
  return plan.steps.flatMap((step) => [...step.sources.flatMap(filesOf), ...sideFilesOf(programsOf(step))]);
}

/** `step 2 of 3 (pairs)`, or for a job of one step `step 1`. */
export function stepTitle(plan: Plan, index: number): string {
  const { name } = plan.steps[index];
  return `step ${index + 1}${plan.steps.length > 1 ? ` of ${plan.steps.length}` : ""}${name ? ` (${name})` : ""}`;
}
