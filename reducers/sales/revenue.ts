#!/usr/bin/env -S npx tsx
import { dailyRevenue } from "../../jobs/sales/_channels.ts";
import { dateFormat } from "../../jobs/sales/_date-format.ts";
import { window } from "../../jobs/sales/_window.ts";
import { Fraction, print, reduce, script, sortable } from "../../lib/index.ts";

const flags = script(
  "Reads amounts by category and day. Prints two sort fields, then date, category and the revenue of the window " +
    "that ends on that date. Holds one window of days.",
  { window, dateFormat },
);

let category = "";
/** The days whose sales still count, oldest first, and their sum. */
const open: { day: number; amount: Fraction }[] = [];
let revenue = Fraction.of(0);

/** Reports each day from the latest sale up to `end`, for as long as some sale counts. */
function reportUntil(end: number): void {
  for (let day = open.at(-1)?.day ?? end; day < end && open.length > 0; day++) {
    print(sortable(day), category.toLowerCase(), flags.dateFormat.write(day), category, revenue.toFixed(2));
    if (open[0].day + flags.window - 1 === day) revenue = revenue.minus(open.splice(0, 1)[0].amount);
  }
}

await reduce(dailyRevenue, ([name, day], { amount: { value } }) => {
  reportUntil(name === category ? day : Number.POSITIVE_INFINITY);
  category = name;
  open.push({ day, amount: value });
  revenue = revenue.plus(value);
});
reportUntil(Number.POSITIVE_INFINITY);
