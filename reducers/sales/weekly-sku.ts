#!/usr/bin/env -S npx tsx
import { weeklyQuantities } from "../../jobs/sales/_channels.ts";
import { dateFormat } from "../../jobs/sales/_date-format.ts";
import { print, reduce, script, sortable } from "../../lib/index.ts";

const flags = script(
  "Reads quantities by Monday and SKU. Prints a sort field, then date, SKU and total quantity. Holds one total.",
  { dateFormat },
);

await reduce(weeklyQuantities, ([monday, sku], { quantity }) => {
  print(sortable(monday), flags.dateFormat.write(monday), sku, quantity.value.toString());
});
