import { field, Sum, totals } from "../../lib/index.ts";

/** By category and day number, so that a reducer meets a category's days in order. */
export const dailyRevenue = totals([field.text, field.sortable], { amount: Sum });

/** By the day number of a Monday, and SKU. */
export const weeklyQuantities = totals([field.sortable, field.text], { quantity: Sum });
