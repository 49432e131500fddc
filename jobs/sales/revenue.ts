import { job } from "../../lib/index.ts";
import { dateFormat } from "./_date-format.ts";
import { excludeStatus, anyStatus as status } from "./_status.ts";
import { ordersInput } from "./_tables.ts";
import { window } from "./_window.ts";

export default job({
  about: "Each category's revenue over a sliding window of days",
  inputs: { orders: ordersInput },
  params: { window, status, excludeStatus, dateFormat },
  sample: { orders: "data/sales/orders.csv" },
  steps: [
    {
      map: { script: "mappers/sales/daily-revenue.ts", flags: { status, excludeStatus } },
      reduce: { script: "reducers/sales/revenue.ts", flags: { window, dateFormat } },
    },
  ],
  output: { columns: { report_date: "text", category: "text", revenue: "number" }, sortFields: 2 },
  chart: ({ params }) => ({
    kind: "line",
    title: `Revenue by category, over ${params.window === 1 ? "one day" : `${params.window} days`}`,
    x: "report_date",
    y: "revenue",
    color: "category",
    date: params.dateFormat.toIso,
  }),
});
