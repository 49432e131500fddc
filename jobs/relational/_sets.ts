import { Count, field, job, param, totals } from "../../lib/index.ts";

/** By a value's sort key, and the value. */
export const memberships = totals([field.text, field.text], { left: Count, right: Count });

export const setNames = {
  left: param.text({ about: "the name of the left set", default: "A", placeholder: "NAME" }),
  right: param.text({ about: "the name of the right set", default: "B", placeholder: "NAME" }),
};

export const OPERATIONS = {
  union: (left: boolean, right: boolean) => left || right,
  intersection: (left: boolean, right: boolean) => left && right,
  difference: (left: boolean, right: boolean) => left && !right,
};

export function setJob(operation: keyof typeof OPERATIONS, about: string) {
  return job({
    about,
    inputs: { input: { about: "lines of a relation's name and a value" } },
    params: setNames,
    sample: { input: "data/relational/sets.txt" },
    steps: [
      {
        map: { script: "mappers/relational/members.ts", flags: setNames },
        reduce: { script: "reducers/relational/set.ts", flags: { operation } },
      },
    ],
    output: { columns: { value: "text" }, sortFields: 1 },
  });
}
