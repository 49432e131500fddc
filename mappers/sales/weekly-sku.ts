#!/usr/bin/env -S npx tsx
import { weeklyQuantities } from "../../jobs/sales/_channels.ts";
import { shippedStatus, statusFilter } from "../../jobs/sales/_status.ts";
import { orders } from "../../jobs/sales/_tables.ts";
import { nextMonday } from "../../jobs/sales/_window.ts";
import { dayNumber, emitter, leaveOut, mapRows, script } from "../../lib/index.ts";

const { status } = script("Reads a sale report. Emits the quantity of each SKU, under the Monday that reports it.", {
  status: shippedStatus,
});

const isKept = statusFilter(status);
const totalOf = emitter(weeklyQuantities);

await mapRows(orders.pick("Date", "Status", "SKU", "Qty"), (sale) => {
  if (!isKept(sale.Status)) return;
  if (sale.Qty === null) leaveOut("Qty");
  else totalOf(nextMonday(dayNumber(sale.Date)), sale.SKU).quantity.add(sale.Qty);
});
