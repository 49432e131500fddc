import { column, table } from "../../lib/index.ts";

/** The report's columns, as far as the last that a job reads. The others need no name. */
const ORDER = ["", "", "Date", "Status", "", "", "", "", "SKU", "Category", "", "", "", "Qty", "", "Amount"];

/** The values are optional, so that a row which its status leaves out is not also reported as lacking one. */
export const orders = table(
  {
    Date: column.date,
    Status: column.text,
    SKU: column.text,
    Category: column.text,
    Qty: column.optional(column.named(column.number, "quantity")),
    Amount: column.optional(column.number),
  },
  { order: ORDER },
);

export const ordersInput = { about: "an Amazon sale report: Date, Status, SKU, Category, Qty, Amount" };
