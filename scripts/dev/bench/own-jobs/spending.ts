import { field, job, Mean, Sum, totals } from "../../../../lib/index.ts";

export const channel = totals([field.text], { items: Sum, amount: Mean });

export default job({
  about: "Each customer's items and mean amount",
  inputs: { input: { about: "a generated file" } },
  steps: [{ map: "spending-map.ts", reduce: "spending-reduce.ts" }],
  output: { columns: { customer: "text", items: "number", amount: "number" } },
});
