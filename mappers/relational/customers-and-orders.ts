#!/usr/bin/env -S npx tsx
import { sideEmitter } from "../../jobs/join/_channel.ts";
import { canonical, numbersFirst } from "../../jobs/relational/_values.ts";
import { BadRow, type Column, column, leaveOut, mapRows, script, table } from "../../lib/index.ts";

script(
  "Reads lines of `Customers id company contact country` and `Orders id customer_id date`. Emits each by customer, " +
    "with its side and the cells: order's sort key, customer, company, contact, country, order, date.",
);

const relation: Column<string> = {
  parse(name) {
    if (/^(customers|orders)$/i.test(name)) return name.toLowerCase();
    throw new BadRow("neither Customers nor Orders");
  },
};
const cell = column.optional(column.text);
const lines = table({ relation, id: cell, third: cell, fourth: cell, fifth: cell }, { header: "none", ragged: true });

const emitCustomer = sideEmitter("held", 7, 1);
const emitOrder = sideEmitter("streamed", 7);

await mapRows(lines, ({ relation, id, third, fourth, fifth }) => {
  if (id === null) return leaveOut("id");
  if (relation === "customers") return emitCustomer(numbersFirst(id), [canonical(id), third, fourth, fifth]);
  if (fifth !== null) throw new BadRow("5 cells where an order has 4");
  if (third === null) return leaveOut("customer_id");
  const date = fourth !== null && /^'.*'$/.test(fourth) ? fourth.slice(1, -1).trim() : fourth;
  emitOrder(numbersFirst(third), [numbersFirst(id), canonical(third), null, null, null, canonical(id), date]);
});
