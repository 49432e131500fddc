// From a job's steps to planned ones: each stage becomes a pipeline of programs, and each source gets its files.

import type { Call, InputFacts, Step } from "../../../lib/job/definition.ts";
import type { Given, Params } from "../../../lib/job/params.ts";
import { mapperName, sourcesOf, stagesOf } from "../../../lib/job/stages.ts";
import { planFlags } from "../../../lib/protocol/flags.ts";
import { JobError } from "../../../lib/values/errors.ts";
import type { Bundling } from "../bundle/bundle.ts";
import type { FoundJob } from "../jobs/catalog.ts";
import { type InputFile, type PlannedSource, type PlannedStep, type Program, sideFilesOf } from "../plan.ts";
import { lineAdapterAfter, taskProgram } from "./helper-programs.ts";
import { ProgramMaker } from "./programs.ts";
import { StageFiles } from "./stage-files.ts";

export interface PlanRequest {
  found: FoundJob;
  /** The job's parameters as typed, and as parsed. */
  given: Given;
  params: Record<string, unknown>;
  inputs: Record<string, InputFile[] | undefined>;
  headers: Record<string, InputFacts>;
  /** Flags for every script that reads a user's file, such as --delimiter and --strict. */
  readerFlags: string[];
  bundling: Bundling;
  /** The last step's output is kept as it is, so it must not hold sort fields. */
  toFolder: boolean;
}

export class StepPlanner {
  readonly maker: ProgramMaker;
  private readonly files: StageFiles;
  private readonly steps: PlannedStep[] = [];
  private readonly inputsRead = new Set<string>();

  constructor(
    private readonly request: PlanRequest,
    private readonly declared: readonly Step[],
    facts: Call<Params>["inputs"],
  ) {
    this.files = new StageFiles(request.found, request.bundling);
    this.maker = new ProgramMaker(
      { ...request, files: this.files, facts, stepIndex: (name) => this.stepIndex(name) },
      stagesOf(declared),
    );
  }

  async plan(): Promise<PlannedStep[]> {
    await this.files.bundleAll(stagesOf(this.declared));
    for (const [index, step] of this.declared.entries()) {
      const sources: PlannedSource[] = [];
      for (const [source, { from }] of sourcesOf(step).entries())
        sources.push(...(await this.source(from, mapperName(step, index, source), `m${source}`)));
      for (const { from } of sources) if ("input" in from) this.inputsRead.add(from.input);
      const isMapOnlyEnd = step.reduce === undefined && step === this.declared.at(-1);
      const hasIdentity = isMapOnlyEnd && step.shuffles && !step.keepsOrder;
      this.steps.push({
        name: step.name ?? "",
        sources,
        combine: step.reduce ? await this.pipeline(`${index + 1}:combine`, "c") : [],
        reduce: hasIdentity ? [taskProgram("line-adapter")] : await this.pipeline(`${index + 1}:reduce`, "r"),
        single: step.reducers === 1 && step.reduce !== undefined,
        keepsOrder: step.keepsOrder && isMapOnlyEnd && !this.request.toFolder,
        keyFields: step.partitionBy ?? 1,
      });
    }
    const last = this.steps[this.steps.length - 1];
    if (last.keepsOrder) markFeeders(last, this.steps);
    return this.steps;
  }

  /** An optional input that was not given is no source. */
  private async source(from: string | undefined, name: string, place: string): Promise<PlannedSource[]> {
    const { found, inputs, readerFlags } = this.request;
    const input = from ?? (this.steps.length === 0 ? Object.keys(found.job.inputs)[0] : undefined);
    if (input === undefined || !Object.hasOwn(found.job.inputs, input)) {
      const step = from === undefined ? this.steps.length - 1 : this.stepIndex(from);
      const programs = await this.pipeline(name, place);
      if (programs[0]?.kind === "external") programs.unshift(taskProgram("line-adapter"));
      else programs[0]?.words.push(...planFlags({ emitted: true }));
      return [{ from: { step }, map: programs, quiet: false }];
    }
    const files = inputs[input];
    if (files === undefined) return [];
    const programs = await this.pipeline(name, place);
    if (programs[0]?.kind !== "script") programs.unshift(taskProgram("line-adapter", ...planFlags({ open: "text" })));
    if (sideFilesOf([programs[0]]).length === 0) programs[0].words.push(...readerFlags);
    return [{ from: { input, files }, map: programs, quiet: this.inputsRead.has(input) }];
  }

  private async pipeline(name: string, place: string): Promise<Program[]> {
    const program = await this.maker.make(name);
    if (program === undefined) return [];
    if (program.kind === "external") return [program, lineAdapterAfter(program)];
    program.stage = place;
    if (sideFilesOf([program]).length > 0) program.words.push(...this.request.readerFlags);
    return [program];
  }

  private stepIndex(name: string): number {
    const index = this.steps.findIndex((step) => step.name === name);
    if (index >= 0) return index;
    throw new JobError(
      `The job ${this.request.found.name} reads "${name}", which is neither an input nor an earlier step.`,
    );
  }
}

/** Marks the steps whose lines reach this one with no shuffle between. */
function markFeeders({ sources }: PlannedStep, steps: readonly PlannedStep[]): void {
  for (const feeder of sources.flatMap(({ from }) => ("step" in from ? [steps[from.step]] : []))) {
    feeder.feedsOrder = true;
    if (feeder.reduce.length === 0) markFeeders(feeder, steps);
  }
}
