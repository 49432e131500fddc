// `run` does not check types, so a job's declaration is checked here, before anything is planned from it. What would change
// the answer is an error. What is merely ignored is a warning, since a released job may have it.

import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { types } from "node:util";
import type { Chart, Job, Output, Step } from "../../../lib/job/definition.ts";
import { checkParams } from "../../../lib/job/params.ts";
import { errorMessage, JobError } from "../../../lib/values/errors.ts";
import { describe, isPlainObject } from "../../../lib/values/misuse.ts";
import { isStoredType } from "../../../lib/values/stored-types.ts";
import { nearestKey } from "../../../lib/values/unknown-keys.ts";

const KEYS = {
  job: ["about", "inputs", "params", "validate", "sample", "steps", "pipeline", "output", "chart"],
  input: ["about", "optional", "header", "needs"],
  step: ["name", "map", "combine", "reduce", "files", "reducers", "keepsOrder", "shuffles", "partitionBy"],
  source: ["from", "map"],
  stage: ["script", "flags", "command"],
  output: ["columns", "sortFields", "whenEmpty", "advice"],
  chart: ["kind", "title", "x", "y", "color", "date"],
};

interface Declared {
  name: string;
  job: Job;
  source?: { path: string };
}

export class JobChecker {
  readonly warnings: string[] = [];

  /** Checks all that does not depend on a call. */
  constructor(private readonly found: Declared) {
    const { job } = found;
    this.keys("the job", job, KEYS.job, KEYS.step.slice(1));
    const { pipeline } = job as { pipeline?: unknown };
    for (const key of ["about", "inputs", "steps", "output"] as const)
      if (job[key] === undefined && (key !== "steps" || pipeline === undefined))
        throw this.fault("job", `the job has no ${key}. Declare job({ about, inputs, pipeline or steps, output }).`);
    if ("steps" in job && typeof pipeline === "function")
      throw this.fault("pipeline", "the job has both a pipeline and steps. Keep one of them.");
    if (!("steps" in job))
      this.expect(typeof pipeline === "function", "pipeline", "a function of the inputs", pipeline);
    this.expect(typeof job.about === "string", "about", "a line of text", job.about);
    const inputs = 'flags by name, as in { input: { about: "any text" } }';
    this.expect(isPlainObject(job.inputs) && Object.keys(job.inputs).length > 0, "inputs", inputs, job.inputs);
    for (const [name, input] of Object.entries(job.inputs)) {
      this.expect(input !== null && input !== undefined, name, '{ about: "…" }', input);
      if (isPlainObject(input)) this.keys(`the input ${name}`, input, KEYS.input);
    }
    try {
      checkParams(job.params ?? {});
    } catch (error) {
      throw this.fault("params", errorMessage(error));
    }
    const flags = Object.keys({ ...job.inputs, ...job.params });
    if (job.sample !== undefined) this.keys("sample", job.sample, flags);
  }

  steps(steps: readonly Step[]): readonly Step[] {
    this.expect(Array.isArray(steps), "steps", "a list, as in [{ map, reduce }]", steps);
    for (const [index, step] of steps.entries()) this.step(step, `step ${index + 1}`, index === steps.length - 1);
    return steps;
  }

  output(output: Output): Output {
    this.expect(isPlainObject(output), "output", '{ columns: { word: "text" } }', output);
    const { columns, sortFields = 0, whenEmpty = [] } = output;
    const isByName = isPlainObject(columns) || (Array.isArray(columns) && columns.every(Array.isArray));
    this.keys("output", output, KEYS.output);
    this.expect(isByName, "columns", 'types by name, as in { word: "text", count: "number" }', columns);
    const typed: [string, unknown, unknown?][] = Array.isArray(columns) ? columns : Object.entries(columns);
    for (const [name, type] of typed.filter(([, type]) => !["text", "number", "numberOrText"].includes(type as string)))
      this.warn(
        name,
        `the column ${name} is "text", "number" or "numberOrText", and not ${describe(type)}. It is taken for text.`,
      );
    for (const [name, , stored] of typed.filter(([, , stored]) => stored && !isStoredType(stored)))
      this.warn(
        name,
        `the column ${name} has ${describe(stored)} as its stored type, which is none of inputs.NAME.types. It is ignored.`,
      );
    this.expect(Number.isInteger(sortFields) && sortFields >= 0, "sortFields", "a count of leading fields", sortFields);
    this.expect(
      Array.isArray(whenEmpty) && whenEmpty.every(Array.isArray),
      "whenEmpty",
      "a list of rows, as in [[0]]",
      whenEmpty,
    );
    return output;
  }

  chart(chart: Chart | undefined): Chart | undefined {
    if (chart) this.keys("chart", chart, KEYS.chart);
    return chart;
  }

  private step(step: Step, title: string, isLast: boolean): void {
    this.expect(isPlainObject(step), "steps", "a list of { map, reduce }", step);
    this.keys(title, step, KEYS.step, ["from", "sortFields"]);
    const { map, combine, reduce, reducers, partitionBy = 1, keepsOrder, shuffles, files = {} } = step;
    if (Array.isArray(map)) {
      for (const source of map) {
        this.expect(isPlainObject(source), "map", "one stage, or a list of { from, map }", source);
        this.keys(`a source of ${title}`, source, KEYS.source, ["input", "step", ...KEYS.stage]);
      }
    }
    for (const stage of Array.isArray(map) ? map.map((source) => source.map) : [map]) this.stage(stage, "map", title);
    this.stage(combine, "combine", title);
    this.stage(reduce, "reduce", title);
    for (const [side, file] of Object.entries(files)) {
      const isSideFile = isPlainObject(file) && ["input", "step", "file"].some((key) => key in file);
      this.expect(isSideFile || typeof file === "string", side, '{ input: "…" }, { step: "…" } or { file: "…" }', file);
    }
    this.expect(
      Number.isInteger(Number(partitionBy)) && partitionBy >= 1,
      "partitionBy",
      "a count of leading fields",
      partitionBy,
    );
    if (reducers !== undefined && reducers !== 1) {
      this.expect(typeof reducers === "number", "reducers", "the number 1", reducers);
      this.warn("reducers", `in ${title}, reducers can only be 1, so ${reducers} is ignored. Use --reducers.`);
    }
    if (combine !== undefined && reduce === undefined)
      this.warn("combine", `${title} has no reduce, so its combine is never run.`);
    if (shuffles && (reduce !== undefined || keepsOrder || !isLast))
      this.warn("shuffles", `shuffles is for a last step with no reduce or keepsOrder, and is ignored in ${title}.`);
    if (keepsOrder && (reduce !== undefined || !isLast))
      this.warn("keepsOrder", `keepsOrder is for a last step with no reduce, and is ignored in ${title}.`);
  }

  private stage(stage: unknown, role: string, title: string): void {
    if (stage === undefined || typeof stage === "string") return;
    if (typeof stage === "function") {
      const reading = role === "map" ? "mapLines((line) => …)" : "reduce(channel, (key, values) => …)";
      if (types.isGeneratorFunction(stage) || stage.length > 1)
        throw this.fault(
          role,
          `the ${role} of ${title} is called once for each task, with { params, files }, and cannot yield. Write ${role}: () => ${reading}, and call print or an emitter.`,
        );
      return;
    }
    const isProgram = isPlainObject(stage) && !(stage instanceof Promise);
    if (isProgram) this.keys(`the ${role} of ${title}`, stage, KEYS.stage);
    const isWhole =
      isProgram && (typeof stage.script === "string" || (Array.isArray(stage.command) && stage.command.length > 0));
    this.expect(isWhole, role, "a function, a script's path, { script, flags } or { command: [words] }", stage);
  }

  /** `misplaced` are keys that mean something elsewhere in a job, and so are surely not the author's own notes. */
  private keys(owner: string, given: object, known: readonly string[], misplaced: readonly string[] = []): void {
    for (const key of Object.keys(given).filter((one) => !known.includes(one))) {
      const meant = nearestKey(key, known);
      const what = `${owner} has no key ${key}`;
      if (meant !== undefined) throw this.fault(key, `${what}. Did you mean ${meant}?`);
      if (nearestKey(key, misplaced)) throw this.fault(key, `${what}. Its keys are ${known.join(", ")}.`);
      this.warn(key, `${what}, so it is ignored. Its keys are ${known.join(", ")}.`);
    }
  }

  private expect(holds: boolean, key: string, wanted: string, given: unknown): void {
    if (!holds) throw this.fault(key, `${key} must be ${wanted}, but is ${describe(given)}.`);
  }

  private warn(key: string, what: string): void {
    this.warnings.push(`${this.placeOf(key)}: ${what}`);
  }

  private fault(key: string, what: string): JobError {
    return new JobError(`${this.placeOf(key)}: ${what}`);
  }

  /** The job's file, with the first line from `job(` on that has this key. It only guides the reader. */
  private placeOf(key: string): string {
    const { source, name } = this.found;
    if (source === undefined || !existsSync(source.path)) return `The job ${name}`;
    const lines = readFileSync(source.path, "utf8").split("\n");
    const start = Math.max(
      lines.findIndex((line) => /\bjob\(/.test(line)),
      0,
    );
    const found = lines.findIndex((line, index) => index >= start && line.split(/[^\w$]+/).includes(key));
    return `${relative(".", source.path)}:${(found < 0 ? start : found) + 1}`;
  }
}
