import { job } from "../../lib/index.ts";
import { dateFormat } from "./_date-format.ts";
import { shippedStatus as status } from "./_status.ts";
import { ordersInput } from "./_tables.ts";

export default job({
  about: "Each Monday, the quantity of each SKU shipped in the seven days before",
  inputs: { orders: ordersInput },
  params: { status, dateFormat },
  sample: { orders: "data/sales/orders.csv" },
  steps: [
    {
      map: { script: "mappers/sales/weekly-sku.ts", flags: { status } },
      reduce: { script: "reducers/sales/weekly-sku.ts", flags: { dateFormat } },
      partitionBy: 2,
    },
  ],
  output: { columns: { report_date: "text", sku: "text", total_quantity: "number" }, sortFields: 1 },
});
