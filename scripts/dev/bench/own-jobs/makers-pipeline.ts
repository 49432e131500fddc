import { agg, column, job } from "../../../../lib/index.ts";

export default job({
  about: "What was paid for each maker's products",
  inputs: { input: { about: "sales" }, products: { about: "product, maker" } },
  pipeline: ({ input, products }) =>
    input
      .rows({ product: column.number, paid: column.number })
      .join(products.rows({ product: column.number, maker: column.text }), { on: ["product"] })
      .groupBy("maker")
      .aggregate({ paid: agg.sum("paid") }),
  output: { columns: { maker: "text", paid: "number" } },
});
