// The flags that a plan adds to a task's command line. Unlike the task config they also stand in the script that `explain`
// prints, so they are released, and keep their meaning.

import type { Call } from "../job/definition.ts";
import { flagOf, flagWith, type Params, param, type ValuesOf } from "../job/params.ts";

/** Every script takes these, beside the flags for its files' format. */
export const runnerParams = {
  strict: param.switch({ about: "stop at the first bad row" }),
  rejects: param.optional(param.text({ about: "add every bad row to this CSV file", placeholder: "FILE" })),
  emitted: param.switch({ about: "the input is what another script printed, in the line format" }),
  expectFields: param.optional(param.integer({ about: "fail if print is given another number of cells", min: 0 })),
  expectNumber: param.list(
    param.text({ about: "fail if this field, from 1, of a printed line is text", placeholder: "N=NAME" }),
  ),
  mergeLimit: param.optional(param.integer({ about: "how many keys to merge in memory before printing them", min: 1 })),
};

/** Those of the line adapter, which stands on each side of an external command. */
export const lineAdapterParams = {
  open: param.choice({ about: "`text` also unpacks and recodes a user's file", of: ["text", "no"], default: "no" }),
  escape: param.switch({ about: "double each backslash, so that plain text is in the line format" }),
};

export const dropFieldsParams = { count: param.integer({ about: "how many fields to drop", min: 1 }) };

type PlanFlags = ValuesOf<typeof runnerParams & typeof lineAdapterParams & typeof dropFieldsParams>;

/** `{ emitted: true, expectNumber: ["2=total"] }` is `--emitted --expect-number 2=total`. */
export function planFlags(flags: Partial<PlanFlags>): string[] {
  return Object.entries(flags).flatMap(([name, value]) =>
    [value ?? false]
      .flat()
      .flatMap((one) => (typeof one !== "boolean" ? flagWith(flagOf(name), String(one)) : one ? [flagOf(name)] : [])),
  );
}

/** What a job's function is started with: `STAGE [--side NAME PATH]… [--inputs JSON]`, and then its job's flags. */
export interface StageArguments<Path = string> {
  stage: string;
  sides: (readonly [name: string, path: Path])[];
  /** What the runner knew of the inputs, for a job whose steps depend on that. */
  inputs?: Call<Params>["inputs"];
}

export function stageWords<Path>({ stage, sides, inputs }: StageArguments<Path>): (string | Path)[] {
  return [
    stage,
    ...sides.flatMap((side) => ["--side", ...side]),
    ...(inputs ? ["--inputs", JSON.stringify(inputs)] : []),
  ];
}

export function parseStageWords([stage = "", ...rest]: readonly string[]): StageArguments & { rest: string[] } {
  const parsed: StageArguments = { stage, sides: [] };
  while (rest[0] === "--side" || rest[0] === "--inputs") {
    if (rest.shift() === "--inputs") parsed.inputs = JSON.parse(rest.shift() ?? "");
    else parsed.sides.push([rest.shift() ?? "", rest.shift() ?? ""]);
  }
  return { ...parsed, rest };
}
