// A job's file as a program that runs one of its functions. The bundle of a one-file job begins here.

import type { Job, SideFile } from "../job/definition.ts";
import { findStage, stepsOf } from "../job/stages.ts";
import { parseStageWords } from "../protocol/flags.ts";
import { UsageError } from "../values/errors.ts";
import { Misuse } from "../values/misuse.ts";
import { begin, currentTask } from "./script.ts";

export async function runJobFunction(job: Job): Promise<void> {
  const { stage: wanted, sides, inputs, rest } = parseStageWords(process.argv.slice(2));
  const params = begin(
    job.about,
    job.params,
    wanted === "--help" ? [wanted] : rest,
    "PROGRAM STAGE [--side NAME PATH]…",
  );
  // The steps are planned again here, from what the runner knew of the inputs.
  const unknown = Object.fromEntries(Object.keys(job.inputs).map((input) => [input, { columns: [] }]));
  const { stage, step, name } = findStage(stepsOf(job, { params, inputs: inputs ?? unknown }), wanted);
  if (typeof stage !== "function") throw new UsageError(`The stage ${wanted} is a program of its own. Run that.`);
  currentTask().isMapper = name.split(":")[1] === "map";

  const pathsOf = (side: string) => {
    const declared = step.files?.[side];
    if (declared === undefined)
      throw new Misuse(
        `There is no files.${side}. Declare it in the step, as in files: { ${side}: { input: "${side}" } }.`,
      );
    const given = sides.flatMap(([other, path]) => (other === side ? [path] : []));
    const paths = given.length > 0 ? given : defaultPaths(job, declared);
    if (paths === undefined)
      throw new UsageError(`This stage reads ${side}. After its name, give --side ${side} PATH.`);
    return paths;
  };
  const files = new Proxy({}, { get: (_, side) => (typeof side === "string" ? pathsOf(side) : undefined) });
  await stage({ params, files });
}

/** With no `--side`, a file of the project is read where it is, and an optional input has no files. */
function defaultPaths(job: Job, side: SideFile): string[] | undefined {
  if ("file" in side) return [side.file];
  return "input" in side && job.inputs[side.input]?.optional ? [] : undefined;
}
