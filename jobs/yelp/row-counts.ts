import { job } from "../../lib/index.ts";
import { anyOfTheInputs, SAMPLES, TABLES } from "./_inputs.ts";

export default job({
  about: "The number of rows in each table given",
  inputs: anyOfTheInputs,
  sample: SAMPLES,
  steps: [
    {
      map: TABLES.map((table) => ({ from: table, map: { script: "mappers/yelp/row-count.ts", flags: { table } } })),
      reduce: "reducers/yelp/row-counts.ts",
      reducers: 1,
    },
  ],
  output: { columns: { table: "text", rows: "number" } },
});
