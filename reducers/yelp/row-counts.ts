#!/usr/bin/env -S npx tsx
import { tableRows } from "../../jobs/yelp/_channels.ts";
import { print, reduce, script } from "../../lib/index.ts";

script("Reads row counts by table. Prints each table with its total. Holds one count.");

await reduce(tableRows, ([, table], { rows }) => print(table, rows.value));
