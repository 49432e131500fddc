import { field, job, records } from "../../../../lib/index.ts";

export const channel = records([field.text], { minutes: field.sortable });

export default job({
  about: "Each customer's longest step between two times",
  inputs: { input: { about: "a generated file" } },
  steps: [{ map: "steps-map.ts", reduce: "steps-reduce.ts" }],
  output: { columns: { customer: "text", step: "number" } },
});
