#!/usr/bin/env -S npx tsx
import { userLengths } from "../../jobs/yelp/_channels.ts";
import { reviewLengths } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads reviews. Emits for each user the number of reviews and their total length in code points.");

const totalsOf = emitter(userLengths);

await mapRows(reviewLengths.pick("user_id", "text"), ({ user_id, text: length }) => {
  const { reviews, characters } = totalsOf(user_id);
  reviews.add();
  characters.add(length);
});
