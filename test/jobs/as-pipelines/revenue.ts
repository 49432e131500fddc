import { agg, column, dayNumber, Fraction, job } from "../../../lib/index.ts";

const WINDOW = 3;

export default job({
  about: "sales/revenue",
  inputs: { orders: { about: "a sale report" } },
  pipeline: ({ orders }) =>
    orders
      .rows({ Date: column.date, Status: column.text, Category: column.text, Amount: column.number })
      .filter(({ Status }) => !/^(cancell?ed|pending)/i.test(Status))
      .flatMap((sale) => Array.from({ length: WINDOW }, (_, later) => ({ ...sale, day: dayNumber(sale.Date) + later })))
      .groupBy("day", "Category")
      .aggregate({ amount: agg.sum("Amount") })
      .map(({ day, Category, amount }) => ({
        report_date: new Date(day * 86_400_000).toISOString().slice(0, 10),
        folded: Category.toLowerCase(),
        category: Category,
        revenue: Fraction.of(amount).toFixed(2),
      }))
      .sortBy("report_date", "folded"),
  output: { columns: { report_date: "text", category: "text", revenue: "number" } },
});
