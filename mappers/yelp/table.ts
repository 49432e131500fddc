#!/usr/bin/env -S npx tsx
import { timezone } from "../../jobs/yelp/_clock.ts";
import { tableName } from "../../jobs/yelp/_inputs.ts";
import { friendships, wholeBusinesses, wholeReviews } from "../../jobs/yelp/_tables.ts";
import { mapRows, print, script } from "../../lib/index.ts";

const { table, timezone: clock } = script(
  "Reads one of the tables, in either layout. Prints its rows with text and dates decoded, and friends as edges.",
  { table: tableName, timezone },
);

if (table === "businesses") {
  await mapRows(wholeBusinesses, (business) => print(...Object.values(business)));
} else if (table === "reviews") {
  await mapRows(wholeReviews, ({ review_id, user_id, business_id, text, date }) => {
    print(review_id, user_id, business_id, text, date === null ? null : clock(date));
  });
} else {
  await mapRows(friendships, ({ src_user_id, dst_user_id }) => {
    for (const friend of dst_user_id) print(src_user_id, friend);
  });
}
