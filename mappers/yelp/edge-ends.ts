#!/usr/bin/env -S npx tsx
import { groupedCounts } from "../../jobs/counts/_channels.ts";
import { friendships } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads friendships. Emits the number of edges for each direction, `in` or `out`, and user.");

const countOf = emitter(groupedCounts);

await mapRows(friendships, ({ src_user_id: user, dst_user_id: friends }) => {
  if (friends.length > 0) countOf("out", user).rows.add(friends.length);
  for (const friend of friends) countOf("in", friend).rows.add();
});
