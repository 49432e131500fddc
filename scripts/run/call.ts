// From a job's command line to its plan.

import { join, relative } from "node:path";
import type { InputFacts } from "../../lib/job/definition.ts";
import { flagOf, flagWith, type Given, parseParams } from "../../lib/job/params.ts";
import { UsageError } from "../../lib/values/errors.ts";
import type { FoundJob } from "../plan/catalog.ts";
import { readHeader } from "../plan/headers.ts";
import { findFiles } from "../plan/inputs.ts";
import { makePlan } from "../plan/make-plan.ts";
import type { InputFile, Plan } from "../plan/plan.ts";
import type { Runner } from "../runners/runner.ts";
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
  const nearest = (path: string) =>
    [relative(process.cwd(), path), path].find((form) => !form.startsWith("..")) ?? path;
  const entries = Object.entries(job.sample ?? {});
  return Object.fromEntries(
    entries.map(([name, value]) => [name, [name in job.inputs ? nearest(join(root, value)) : value]]),
  );
}

export async function planCall(
  { found, own, general }: JobCall,
  runner: Runner,
  display: Display,
  signal: AbortSignal,
): Promise<Plan> {
  const { job } = found;
  const names = Object.keys(job.inputs);
  let given = own;
  if (job.sample && names.every((name) => own[name] === undefined)) {
    given = { ...sampleFlags(found), ...own };
    const used = Object.keys(job.sample).filter((name) => own[name] === undefined);
    display.warn(
      `No input given, so using the sample: ${used.map((name) => `${flagOf(name)} ${given[name]}`).join(" ")}`,
    );
  }
  const params = parseParams(job.params ?? {}, given);
  job.validate?.(params);
  const reader = parseParams(readerParams, general);

  const inputs: Record<string, InputFile[] | undefined> = {};
  const headers: Record<string, InputFacts> = {};
  const streams = new Map<string, InputFile>();
  for (const [name, { about, optional, header }] of Object.entries(job.inputs)) {
    if (given[name] === undefined && optional) continue;
    if (given[name] === undefined) throw new UsageError(`${flagOf(name)} is required: ${about}.`);
    const files: InputFile[] = [];
    for (const value of given[name]) {
      for (const file of await findFiles(flagOf(name), value, runner.remote)) {
        const known = streams.get(file.path) ?? { ...file, id: `${name}/${files.length}`, rank: files.length };
        if (file.kind === "stream") streams.set(file.path, known);
        files.push(known);
      }
    }
    inputs[name] = files;
    if (!header) continue;
    await runner.keepStreams(files);
    headers[name] = await readHeader(files, {
      wanted: header === true ? undefined : header(params),
      flags: reader,
      remote: runner.remote,
      signal,
    });
  }
  if (Object.keys(inputs).length === 0) throw new UsageError(`Give an input: ${names.map(flagOf).join(", ")}.`);

  const readerFlags = Object.entries(readerParams).flatMap(([name, { placeholder }]) =>
    (general[name] ?? []).flatMap((text) =>
      placeholder === undefined ? [flagOf(name)] : flagWith(flagOf(name), text),
    ),
  );
  const toFolder = general.outputDir !== undefined;
  const plan = await makePlan({
    found,
    given,
    params,
    inputs,
    headers,
    readerFlags,
    bundling: runner.bundling(found),
    toFolder,
  });
  for (const warning of plan.warnings ?? []) display.warn(warning);
  return plan;
}
