#!/usr/bin/env -S npx tsx
import { degrees } from "../../jobs/yelp/_channels.ts";
import { friendships } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads friendships. Emits for each user the number of edges in and out.");

const degreesOf = emitter(degrees);

await mapRows(friendships, ({ src_user_id: user, dst_user_id: friends }) => {
  degreesOf(user).out.add(friends.length);
  for (const friend of friends) degreesOf(friend).in.add();
});
