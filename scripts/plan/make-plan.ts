import type { Call, DeclaredType, InputFacts, Output, Step } from "../../lib/job/definition.ts";
import { flagOf, flagWith, type Given, type Params } from "../../lib/job/params.ts";
import { mapperName, sourcesOf, stagesOf, stepsOf } from "../../lib/job/stages.ts";
import { escapeField } from "../../lib/lines/escape.ts";
import { JobError, UsageError } from "../../lib/values/errors.ts";
import type { Bundling } from "./bundle.ts";
import type { FoundJob } from "./catalog.ts";
import { JobChecker } from "./check-job.ts";
import { addEscapes } from "./escapes.ts";
import {
  endsOf,
  type InputFile,
  type Plan,
  type PlannedOutput,
  type PlannedSource,
  type PlannedStep,
  type Program,
  sideFilesOf,
} from "./plan.ts";
import { ProgramMaker, relayAfter, taskProgram } from "./programs.ts";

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

export async function makePlan(request: PlanRequest): Promise<Plan> {
  const { found, inputs, headers } = request;
  const { job } = found;
  const consulted = new Set<string | symbol>();
  const call: Call<Params> = {
    params: new Proxy(request.params, { get: (params, name) => consulted.add(name) && params[name as string] }),
    inputs: Object.fromEntries(
      Object.keys(inputs).map((name) => [name, inputs[name] && (headers[name] ?? { columns: [] })]),
    ),
  };
  const checker = new JobChecker(found);
  const declared = checker.steps(stepsOf(job, call));
  if (declared.length === 0) throw new JobError(`The job ${found.name} has no steps.`);
  const planner = new StepPlanner(request, declared, call.inputs);
  const steps = await planner.plan();
  const last = steps[steps.length - 1];
  if (last.keepsOrder) markFeeders(last, steps);
  const declaredOutput = checker.output(typeof job.output === "function" ? job.output(call) : job.output);
  const output = plannedOutput(declaredOutput, !last.single && !last.keepsOrder && !request.toFolder);
  const chart = checker.chart(typeof job.chart === "function" ? job.chart(call) : job.chart);

  // A script that is not given a flag uses its default, which would be a wrong answer with no sign of it.
  const unused = Object.keys(job.params ?? {}).find((name) => !planner.maker.passed.has(name) && !consulted.has(name));
  if (unused !== undefined && request.given[unused] !== undefined) {
    throw new JobError(
      `The job ${found.name} gives ${flagOf(unused)} to no script. Add it to a stage: { script, flags: { ${unused} } }.`,
    );
  }

  addEscapes(steps);
  const numbers = columnsOf(declaredOutput).flatMap(([name, type], i) =>
    type === "number" ? flagWith("--expect-number", `${output.sortFields + i + 1}=${name}`) : [],
  );
  for (const pipeline of endsOf(last)) {
    if (pipeline.length === 0 && numbers.length > 0) pipeline.push(taskProgram("relay"));
    pipeline.at(-1)?.words.push(...numbers);
    if (pipeline.at(-1)?.stage !== undefined && !Object.hasOwn(job.params ?? {}, "expectFields"))
      pipeline.at(-1)?.words.push("--expect-fields", String(output.sortFields + output.columns.length));
    if (request.toFolder && output.sortFields > 0)
      pipeline.push(taskProgram("drop-fields", "--count", `${output.sortFields}`));
  }
  return { name: found.name, about: job.about.split("\n")[0], steps, output, chart, warnings: checker.warnings };
}

/** The plan as far as the step with this number or name, whose lines are then the result. */
export function untilStep(plan: Plan, wanted: string): Plan {
  const named = plan.steps.findIndex(({ name }) => name === wanted);
  const step = plan.steps[named < 0 ? Number(wanted) - 1 : named];
  if (step === undefined) {
    const steps = plan.steps.map(({ name }, index) => `${index + 1}${name && ` (${name})`}`);
    throw new UsageError(`--until ${wanted}: ${plan.name} has no such step. Its steps are ${steps.join(", ")}.`);
  }
  const output = { columns: [], sortFields: 0, sorted: !step.single && !step.keepsOrder, whenEmpty: [], raw: true };
  return { ...plan, steps: plan.steps.slice(0, plan.steps.indexOf(step) + 1), output, chart: undefined };
}

/** Marks the steps whose lines reach this one with no shuffle between. */
function markFeeders({ sources }: PlannedStep, steps: readonly PlannedStep[]): void {
  for (const feeder of sources.flatMap(({ from }) => ("step" in from ? [steps[from.step]] : []))) {
    feeder.feedsOrder = true;
    if (feeder.reduce.length === 0) markFeeders(feeder, steps);
  }
}

function columnsOf({ columns }: Output): (readonly [string, DeclaredType])[] {
  return Array.isArray(columns) ? columns : Object.entries(columns);
}

function plannedOutput(output: Output, sorted: boolean): PlannedOutput {
  const { sortFields = 0, whenEmpty = [], advice } = output;
  return {
    columns: columnsOf(output).map(([name, type]) => [name, type === "numberOrText" ? "number" : type]),
    sortFields,
    sorted,
    advice,
    whenEmpty: whenEmpty.map((row) => row.map((cell) => escapeField(String(cell ?? ""))).join("\t")),
  };
}

class StepPlanner {
  readonly maker: ProgramMaker;
  private readonly steps: PlannedStep[] = [];
  private readonly inputsRead = new Set<string>();

  constructor(
    private readonly request: PlanRequest,
    private readonly declared: readonly Step[],
    facts: Call<Params>["inputs"],
  ) {
    this.maker = new ProgramMaker({ ...request, facts, stepIndex: (name) => this.stepIndex(name) }, stagesOf(declared));
  }

  async plan(): Promise<PlannedStep[]> {
    await this.maker.prepare();
    for (const [index, step] of this.declared.entries()) {
      const sources: PlannedSource[] = [];
      for (const [source, { from }] of sourcesOf(step).entries())
        sources.push(...(await this.source(from, mapperName(step, index, source), `m${source}`)));
      for (const { from } of sources) if ("input" in from) this.inputsRead.add(from.input);
      this.steps.push({
        name: step.name ?? "",
        sources,
        combine: step.reduce ? await this.pipeline(`${index + 1}:combine`, "c") : [],
        reduce: await this.pipeline(`${index + 1}:reduce`, "r"),
        single: step.reducers === 1 && step.reduce !== undefined,
        keepsOrder:
          step.keepsOrder && step.reduce === undefined && step === this.declared.at(-1) && !this.request.toFolder,
        keyFields: step.partitionBy ?? 1,
      });
    }
    return this.steps;
  }

  /** An optional input that was not given is no source. */
  private async source(from: string | undefined, name: string, place: string): Promise<PlannedSource[]> {
    const { found, inputs, readerFlags } = this.request;
    const input = from ?? (this.steps.length === 0 ? Object.keys(found.job.inputs)[0] : undefined);
    if (input === undefined || !Object.hasOwn(found.job.inputs, input)) {
      const step = from === undefined ? this.steps.length - 1 : this.stepIndex(from);
      const programs = await this.pipeline(name, place);
      if (programs[0]?.kind === "foreign") programs.unshift(taskProgram("relay"));
      else programs[0]?.words.push("--emitted");
      return [{ from: { step }, map: programs, quiet: false }];
    }
    const files = inputs[input];
    if (files === undefined) return [];
    const programs = await this.pipeline(name, place);
    if (programs[0]?.kind !== "script") programs.unshift(taskProgram("relay", "--open", "text"));
    if (sideFilesOf([programs[0]]).length === 0) programs[0].words.push(...readerFlags);
    return [{ from: { input, files }, map: programs, quiet: this.inputsRead.has(input) }];
  }

  private async pipeline(name: string, place: string): Promise<Program[]> {
    const program = await this.maker.make(name);
    if (program === undefined) return [];
    if (program.kind === "foreign") return [program, relayAfter(program)];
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
