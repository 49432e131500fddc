#!/usr/bin/env -S npx tsx
import { tableRows } from "../../jobs/yelp/_channels.ts";
import { TABLES, tableName } from "../../jobs/yelp/_inputs.ts";
import { friendships, wholeBusinesses, wholeReviews } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

const { table } = script(
  "Reads one of the tables. Emits its number of rows, or for friends of edges, even if that is 0.",
  {
    table: tableName,
  },
);

let rows = 0;
if (table === "businesses") await mapRows(wholeBusinesses.pick("business_id", "name"), () => rows++);
if (table === "reviews") await mapRows(wholeReviews.pick("review_id", "user_id"), () => rows++);
if (table === "friends") await mapRows(friendships, ({ dst_user_id }) => (rows += dst_user_id.length));

emitter(tableRows)(TABLES.indexOf(table), table).rows.add(rows);
