#!/usr/bin/env -S npx tsx
import { sideEmitter } from "../../jobs/join/_channel.ts";
import { timezone } from "../../jobs/yelp/_clock.ts";
import { JOIN_COLUMNS, reviewsToJoin } from "../../jobs/yelp/_tables.ts";
import { mapRows, script } from "../../lib/index.ts";

const { timezone: clock } = script(
  "Reads reviews. Emits each by its business, as the streamed side of a join: its own cells, then ten empty ones.",
  { timezone },
);

const emit = sideEmitter("streamed", Object.keys(JOIN_COLUMNS).length);

await mapRows(reviewsToJoin, ({ review_id, user_id, business_id, text, date }) => {
  emit(business_id, [review_id, user_id, business_id, text, date === null ? null : clock(date)]);
});
