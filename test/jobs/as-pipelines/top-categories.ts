import { businesses as allColumns } from "../../../jobs/yelp/_tables.ts";
import { agg, desc, job } from "../../../lib/index.ts";

export default job({
  about: "yelp/top-categories",
  inputs: { businesses: { about: "Yelp's businesses" } },
  pipeline: ({ businesses }) =>
    businesses
      .rows(allColumns.pick("categories"))
      .flatMap(({ categories }) => new Set(categories.split(",").map((name) => name.trim())))
      .filter((category) => category !== "")
      .map((category) => ({ category }))
      .groupBy("category")
      .aggregate({ businesses: agg.count() })
      .sortBy(desc("businesses"), "category")
      .take(10),
  output: { columns: { category: "text", businesses: "number" } },
});
