#!/usr/bin/env -S npx tsx
import { sideEmitter } from "../../jobs/join/_channel.ts";
import { businessesToJoin, JOIN_COLUMNS, REVIEW_COLUMNS } from "../../jobs/yelp/_tables.ts";
import { field, mapRows, script } from "../../lib/index.ts";

script("Reads businesses. Emits each by its id, as the held side of a join: five empty cells, then its details.");

const emit = sideEmitter("held", Object.keys(JOIN_COLUMNS).length, Object.keys(REVIEW_COLUMNS).length);
const encode = field.optional(field.number).write;

await mapRows(businessesToJoin, (business) => {
  const { name, address, city, state, postal_code, latitude, longitude, stars, review_count, categories } = business;
  const numbers = [latitude, longitude, stars, review_count].map(encode);
  emit(business.business_id, [name, address, city, state, postal_code, ...numbers, categories]);
});
