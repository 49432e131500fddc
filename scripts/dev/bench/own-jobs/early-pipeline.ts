import { agg, column, job, table } from "../../../../lib/index.ts";

const early = table({ shop: column.text, items: column.number, minutes: column.number }).between("minutes", 0, 5);

export default job({
  about: "Each shop's items in the first six minutes",
  inputs: { input: { about: "shop, items, minutes" } },
  pipeline: ({ input }) =>
    input
      .rows(early)
      .groupBy("shop")
      .aggregate({ items: agg.sum("items") }),
  output: { columns: { shop: "text", items: "number" } },
});
