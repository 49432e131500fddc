#!/usr/bin/env -S npx tsx
import { lengthMoments, userLengths } from "../../jobs/yelp/_channels.ts";
import { emitter, reduce, script } from "../../lib/index.ts";

script(
  "Reads totals by user. Emits, by number of reviews, the users and the sums of their lengths and squared lengths. " +
    "These are whole numbers, where mean lengths would not add exactly. Holds a bounded table.",
);

const momentsOf = emitter(lengthMoments);

await reduce(userLengths, (_, { reviews, characters: { value: length } }) => {
  const { users, lengths, squares } = momentsOf(reviews.value);
  users.add();
  lengths.add(length);
  if (Number.isSafeInteger(length * length)) squares.add(length * length);
  else squares.merge(String(BigInt(length) ** 2n));
});
