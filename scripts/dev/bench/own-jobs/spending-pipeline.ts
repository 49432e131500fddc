import { agg, column, job } from "../../../../lib/index.ts";

export default job({
  about: "Each customer's items and amount",
  inputs: { input: { about: "events" } },
  pipeline: ({ input }) =>
    input
      .rows({ customer: column.text, items: column.number, amount: column.number })
      .groupBy("customer")
      .aggregate({ items: agg.sum("items"), amount: agg.sum("amount") }),
  output: { columns: { customer: "text", items: "number", amount: "number" } },
});
