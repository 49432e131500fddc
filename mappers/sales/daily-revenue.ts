#!/usr/bin/env -S npx tsx
import { dailyRevenue } from "../../jobs/sales/_channels.ts";
import { anyStatus, excludeStatus, statusFilter } from "../../jobs/sales/_status.ts";
import { orders } from "../../jobs/sales/_tables.ts";
import { dayNumber, emitter, leaveOut, mapRows, script } from "../../lib/index.ts";

const flags = script("Reads a sale report. Emits the amount sold for each category and day.", {
  status: anyStatus,
  excludeStatus,
});

const isKept = statusFilter(flags.status, flags.excludeStatus);
const totalOf = emitter(dailyRevenue);

function add(sale: { Date: number; Category: string; Amount: number | null }): void {
  if (sale.Amount === null) leaveOut("Amount");
  else totalOf(sale.Category, dayNumber(sale.Date)).amount.add(sale.Amount);
}

if (flags.status === undefined && flags.excludeStatus.length === 0) {
  await mapRows(orders.pick("Date", "Category", "Amount"), add);
} else {
  await mapRows(orders.pick("Date", "Status", "Category", "Amount"), (sale) => {
    if (isKept(sale.Status)) add(sale);
  });
}
