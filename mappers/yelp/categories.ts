#!/usr/bin/env -S npx tsx
import { counts } from "../../jobs/counts/_channels.ts";
import { businesses } from "../../jobs/yelp/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

script("Reads businesses. Emits for each category the number that list it.");

const countOf = emitter(counts);

await mapRows(businesses.pick("categories"), ({ categories }) => {
  for (const category of new Set(categories.split(",").map((name) => name.trim()))) {
    if (category !== "") countOf(category).rows.add();
  }
});
