import { column, emitter, mapRows, script, table } from "../../../../lib/index.ts";
import { channel } from "./spending.ts";

script("Reads events. Emits totals by customer.");
const totalsOf = emitter(channel);

await mapRows(table({ customer: column.text, items: column.number, amount: column.number }), (row) => {
  const { items, amount } = totalsOf(row.customer);
  items.add(row.items);
  amount.add(row.amount);
});
