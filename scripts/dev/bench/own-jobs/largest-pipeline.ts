import { column, desc, job } from "../../../../lib/index.ts";

export default job({
  about: "Each customer's two largest amounts",
  inputs: { input: { about: "events" } },
  pipeline: ({ input }) =>
    input.rows({ customer: column.text, amount: column.number }).groupBy("customer").sortBy(desc("amount")).take(2),
  output: { columns: { customer: "text", amount: "number" } },
});
