import { Count, field, job, totals } from "../../../../lib/index.ts";

export const channel = totals([field.text], { uses: Count });

export default job({
  about: "How often each word is used",
  inputs: { input: { about: "a generated file" } },
  steps: [{ map: "words-map.ts", reduce: "words-reduce.ts" }],
  output: { columns: { word: "text", uses: "number" } },
});
