import type { Call, DeclaredType, Output } from "../../../lib/job/definition.ts";
import { COMPILED } from "../../../lib/job/definition.ts";
import { flagOf, type Params } from "../../../lib/job/params.ts";
import { stepsOf } from "../../../lib/job/stages.ts";
import { escapeField } from "../../../lib/lines/codec/escape.ts";
import { planFlags } from "../../../lib/protocol/flags.ts";
import { JobError, UsageError } from "../../../lib/values/errors.ts";
import { isStoredType } from "../../../lib/values/stored-types.ts";
import { JobChecker } from "../jobs/check-job.ts";
import { planning } from "../jobs/with-steps.ts";
import { endsOf, type Plan, type PlannedOutput, type PlannedStep } from "../plan.ts";
import { addEscapes } from "./escapes.ts";
import { taskProgram } from "./helper-programs.ts";
import { type PlanRequest, StepPlanner } from "./step-planner.ts";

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
  const declared = checker.steps(planning(found.name, () => stepsOf(job, call)));
  if (declared.length === 0) throw new JobError(`The job ${found.name} has no steps.`);
  const planner = new StepPlanner(request, declared, call.inputs);
  const steps = await planner.plan();
  const last = steps[steps.length - 1];
  const declaredOutput = checker.output(
    planning(found.name, () => (typeof job.output === "function" ? job.output(call) : job.output)),
  );
  const hasOwnOrder = (last.single || last.keepsOrder) && job[COMPILED] === undefined;
  const output = plannedOutput(declaredOutput, !hasOwnOrder && !request.toFolder);
  const chart = checker.chart(typeof job.chart === "function" ? job.chart(call) : job.chart);

  // A script that is not given a flag uses its default, which would be a wrong answer with no sign of it.
  const unused = Object.keys(job.params ?? {}).find((name) => !planner.maker.passed.has(name) && !consulted.has(name));
  if (unused !== undefined && request.given[unused] !== undefined) {
    throw new JobError(
      `The job ${found.name} gives ${flagOf(unused)} to no script. Add it to a stage: { script, flags: { ${unused} } }.`,
    );
  }

  addEscapes(steps);
  addResultChecks(last, declaredOutput, Object.hasOwn(job.params ?? {}, "expectFields"));
  for (const pipeline of request.toFolder && output.sortFields > 0 ? endsOf(last) : [])
    pipeline.push(taskProgram("drop-fields", ...planFlags({ count: output.sortFields })));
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

/** Has the last step's programs check their rows against the declared columns. A job's own flag of the same name wins. */
function addResultChecks(last: PlannedStep, output: Output, ownsExpectFields: boolean): void {
  const { sortFields = 0 } = output;
  const columns = columnsOf(output);
  const expectNumber = columns.flatMap(([name, type], i) =>
    type === "number" ? [`${sortFields + i + 1}=${name}`] : [],
  );
  for (const pipeline of endsOf(last)) {
    if (pipeline.length === 0 && expectNumber.length > 0) pipeline.push(taskProgram("line-adapter"));
    const end = pipeline.at(-1);
    const expectFields = end?.stage === undefined || ownsExpectFields ? undefined : sortFields + columns.length;
    end?.words.push(...planFlags({ expectNumber, expectFields }));
  }
}

function columnsOf({ columns }: Output): (readonly [string, DeclaredType, string?])[] {
  return Array.isArray(columns) ? columns : Object.entries(columns);
}

function plannedOutput(output: Output, sorted: boolean): PlannedOutput {
  const { sortFields = 0, whenEmpty = [], advice } = output;
  return {
    columns: columnsOf(output).map(([name, declared, stored]) => {
      const type = declared === "numberOrText" ? "number" : declared;
      return isStoredType(stored) ? [name, type, stored] : [name, type];
    }),
    sortFields,
    sorted,
    advice,
    whenEmpty: whenEmpty.map((row) => row.map((cell) => escapeField(String(cell ?? ""))).join("\t")),
  };
}
