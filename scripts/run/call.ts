// From a job's command line to its plan.

import { devNull } from "node:os";
import { join, relative } from "node:path";
import type { InputFacts, Job } from "../../lib/job/definition.ts";
import { COMPILED } from "../../lib/job/definition.ts";
import { flagOf, flagWith, type Given, parseParams } from "../../lib/job/params.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { readHeader } from "../plan/inputs/headers.ts";
import { findFiles, isUri } from "../plan/inputs/inputs.ts";
import { sizeOfInput } from "../plan/inputs/sizes.ts";
import type { FoundJob } from "../plan/jobs/catalog.ts";
import { planning, withSteps } from "../plan/jobs/with-steps.ts";
import type { InputFile, Plan } from "../plan/plan.ts";
import { makePlan, untilStep } from "../plan/steps/make-plan.ts";
import type { PlanTarget } from "../runners/runner.ts";
import { readerParams } from "../runners/settings.ts";
import type { Display } from "../system/display.ts";

export interface JobCall {
  found: FoundJob;
  /** What was typed for the job's inputs and parameters, and for Millrace's own flags. */
  own: Given;
  general: Given;
}

/** The job's sample values as flags, with paths as seen from here. */
export function sampleFlags({ job, root }: FoundJob): Given {
  const nearest = (path: string) => [relative(process.cwd(), path), path].find((one) => !one.startsWith("..")) ?? path;
  const entries = Object.entries(job.sample ?? {});
  return Object.fromEntries(
    entries.map(([name, value]) => [name, [name in job.inputs ? nearest(join(root, value)) : value]]),
  );
}

export async function planCall(
  call: JobCall,
  target: PlanTarget,
  display: Display,
  signal: AbortSignal,
): Promise<Plan> {
  const { general } = call;
  const found = { ...call.found, job: await withSteps(call.found.job) };
  const given = withSample(call, display);
  const params = parseParams(found.job.params ?? {}, given);
  found.job.validate?.(params);
  const flags = parseParams(readerParams, general);
  const inputs = await findInputs(found.job, given, target);

  const headers: Record<string, InputFacts> = {};
  for (const [name, { header, needs }] of Object.entries(found.job.inputs)) {
    const files = inputs[name];
    if (!header || files === undefined) continue;
    await target.keepStreams(files);
    const wanted = header === true ? undefined : header(params);
    headers[name] = await readHeader(files, {
      wanted,
      needed: wanted ?? needs?.(params) ?? [],
      flags,
      remote: target.remote,
      signal,
    });
  }
  if (planning(found.name, () => found.job[COMPILED]?.hasJoin(params))) {
    for (const [name, files = []] of Object.entries(inputs))
      headers[name] = { columns: headers[name]?.columns ?? [], size: await sizeOfInput(files, target.remote) };
  }

  const readerFlags = Object.entries(readerParams).flatMap(([name, { placeholder }]) =>
    (general[name] ?? []).flatMap((text) =>
      placeholder === undefined ? [flagOf(name)] : flagWith(flagOf(name), text),
    ),
  );
  const toFolder = general.outputDir !== undefined;
  const bundling = target.bundling(found);
  const plan = await makePlan({ found, given, params, inputs, headers, readerFlags, bundling, toFolder });
  for (const warning of plan.warnings ?? []) display.warn(warning);
  const until = general.until?.at(-1);
  return until === undefined ? plan : untilStep(plan, until);
}

/** The job's own flags. If none of them is an input, the sample fills in those that were not given. */
function withSample({ found, own }: JobCall, display: Display): Given {
  const { sample, inputs } = found.job;
  if (sample === undefined || Object.keys(inputs).some((name) => own[name] !== undefined)) return own;
  const given = { ...sampleFlags(found), ...own };
  const used = Object.keys(sample).filter((name) => own[name] === undefined);
  display.warn(
    `No input given, so using the sample: ${used.map((name) => `${flagOf(name)} ${given[name]}`).join(" ")}`,
  );
  return given;
}

/** The files of each input that was given. A pipe that two flags name is one file, since it can be read only once. */
async function findInputs(
  job: Job,
  given: Given,
  { remote }: PlanTarget,
): Promise<Record<string, InputFile[] | undefined>> {
  const inputs: Record<string, InputFile[]> = {};
  const streams = new Map<string, InputFile>();
  await remote?.listAhead(Object.keys(job.inputs).flatMap((name) => given[name]?.filter(isUri) ?? []));
  for (const [name, { about, optional }] of Object.entries(job.inputs)) {
    if (given[name] === undefined && optional) continue;
    if (given[name] === undefined) throw new UsageError(`${flagOf(name)} is required: ${about}.`);
    const files: InputFile[] = [];
    for (const value of given[name]) {
      for (const file of await findFiles(flagOf(name), value, remote)) {
        const known = streams.get(file.path) ?? { ...file, id: `${name}/${files.length}`, rank: files.length };
        if (file.kind === "stream") streams.set(file.path, known);
        files.push(known);
      }
    }
    inputs[name] = files;
  }
  if (Object.keys(inputs).length === 0)
    throw new UsageError(`Give an input: ${Object.keys(job.inputs).map(flagOf).join(", ")}.`);
  // Every operator of a pipeline has its step, which must have something to read.
  for (const name of job[COMPILED] ? Object.keys(job.inputs) : [])
    inputs[name] ??= (await findFiles(flagOf(name), devNull, remote)).map((file) => ({ ...file, id: `${name}/0` }));
  return inputs;
}
