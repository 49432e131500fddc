import { print, reduce, script } from "../../../../lib/index.ts";
import { channel } from "./spending.ts";

script("Reads totals by customer. Prints them.");

await reduce(channel, ([customer], { items, amount }) =>
  print(customer, items.value.toString(), amount.value?.toFixed(6)),
);
