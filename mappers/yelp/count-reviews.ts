#!/usr/bin/env -S npx tsx
import { counts } from "../../jobs/counts/_channels.ts";
import { timezone } from "../../jobs/yelp/_clock.ts";
import { reviews } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, param, script } from "../../lib/index.ts";

const { by, timezone: clock } = script("Reads reviews. Emits their count for each user, business or year.", {
  by: param.choice({ about: "what to count by", of: ["user_id", "business_id", "year"] }),
  timezone,
});

const countOf = emitter(counts);

if (by === "year") await mapRows(reviews.pick("date"), ({ date }) => countOf(clock(date).slice(0, 4)).rows.add());
else await mapRows(reviews.pick(by), (review) => countOf(review[by]).rows.add());
