// What an external program prints from a user's text is plain text, in which a backslash is no escape. It stays so
// among external programs, and is put into the line format once: before a script of Millrace's, or the result, gets it.

import { planFlags } from "../../../lib/protocol/flags.ts";
import { endsOf, type PlannedStep, type Program, programsOf, sideStepsOf } from "../plan.ts";
import { isLineAdapter, taskProgram } from "./helper-programs.ts";

const isScript = ({ kind, author }: Program) => kind === "script" && author !== "helper";

export function addEscapes(steps: readonly PlannedStep[]): void {
  const readByScripts = new Set([
    steps.length - 1,
    ...steps.flatMap((step) => sideStepsOf(programsOf(step).filter(isScript))),
    ...steps.flatMap(({ sources }) =>
      sources.flatMap(({ from, map }) => ("step" in from && map.some(isScript) ? [from.step] : [])),
    ),
  ]);
  const printsPlain: boolean[] = [];
  for (const [index, step] of steps.entries()) {
    const plain = step.sources.filter(
      ({ from, map }) =>
        !map.some(isScript) && ("step" in from ? printsPlain[from.step] : from.files.some(({ saved }) => !saved)),
    );
    const isAllPlain = plain.length === step.sources.length && ![...step.combine, ...step.reduce].some(isScript);
    printsPlain.push(isAllPlain && !readByScripts.has(index));
    if (printsPlain[index]) continue;
    for (const pipeline of isAllPlain ? endsOf(step) : plain.map(({ map }) => map)) {
      if (!isLineAdapter(pipeline.at(-1))) pipeline.push(taskProgram("line-adapter"));
      pipeline.at(-1)?.words.push(...planFlags({ escape: true }));
    }
  }
}
