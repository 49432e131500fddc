// A job's file as a program that runs one of its functions: STAGE [--side NAME PATH]… [--inputs JSON] [flags] [FILE…]

import type { Call, Job } from "../job/definition.ts";
import type { Params } from "../job/params.ts";
import { findStage, stepsOf } from "../job/stages.ts";
import { UsageError } from "../values/errors.ts";
import { Misuse } from "../values/misuse.ts";
import { begin, currentTask } from "./script.ts";

export async function runStage(job: Job): Promise<void> {
  const [name = "", ...args] = process.argv.slice(2);
  const sides: Record<string, string[] | undefined> = {};
  // The steps are planned again here, from what the runner knew of the inputs.
  let inputs: Call<Params>["inputs"] = Object.fromEntries(
    Object.keys(job.inputs).map((input) => [input, { columns: [] }]),
  );
  while (args[0] === "--side" || args[0] === "--inputs") {
    if (args.shift() === "--inputs") inputs = JSON.parse(args.shift() ?? "");
    else {
      const [side, path] = args.splice(0, 2);
      sides[side] = [...(sides[side] ?? []), path];
    }
  }
  const params = begin(job.about, job.params, name === "--help" ? [name] : args, "PROGRAM STAGE [--side NAME PATH]…");
  const { stage, step, name: fullName } = findStage(stepsOf(job, { params, inputs }), name);
  currentTask().isMapper = fullName.split(":")[1] === "map";
  if (typeof stage !== "function") throw new UsageError(`The stage ${name} is a program of its own. Run that.`);

  const pathsOf = (side: string) => {
    const declared = step.files?.[side];
    if (declared === undefined)
      throw new Misuse(
        `There is no files.${side}. Declare it in the step, as in files: { ${side}: { input: "${side}" } }.`,
      );
    const paths =
      sides[side] ??
      ("file" in declared
        ? [declared.file]
        : "input" in declared && job.inputs[declared.input]?.optional
          ? []
          : undefined);
    if (paths === undefined)
      throw new UsageError(`This stage reads ${side}. After its name, give --side ${side} PATH.`);
    return paths;
  };
  await stage({
    params,
    files: new Proxy({}, { get: (_, side) => (typeof side === "string" ? pathsOf(side) : undefined) }),
  });
}
