import { type Column, type ColumnType, column, table } from "../../lib/index.ts";
import * as cells from "./_cells.ts";

const { optional, named } = column;

export const REVIEW_COLUMNS = {
  review_id: "text",
  user_id: "text",
  business_id: "text",
  text: "text",
  date: "text",
} satisfies Record<string, ColumnType>;

/** A business's columns after its id. */
export const BUSINESS_DETAILS = {
  name: "text",
  address: "text",
  city: "text",
  state: "text",
  postal_code: "text",
  latitude: "number",
  longitude: "number",
  stars: "number",
  review_count: "number",
  categories: "text",
} satisfies Record<string, ColumnType>;

export const JOIN_COLUMNS = { ...REVIEW_COLUMNS, ...BUSINESS_DETAILS };

const REVIEW_LAYOUTS = {
  order: ["review_id", "user_id", "business_id", "review_text", "review_date"],
  saved: Object.keys(JOIN_COLUMNS),
};

const reviewColumns = {
  review_id: cells.id,
  user_id: cells.id,
  business_id: cells.id,
  text: cells.text,
  date: cells.time,
};

const businessColumns = {
  business_id: cells.id,
  name: column.text,
  address: column.text,
  city: column.text,
  state: column.text,
  postal_code: column.text,
  latitude: column.number,
  longitude: column.number,
  stars: column.number,
  review_count: column.number,
  categories: column.text,
};

export const reviews = table(reviewColumns, REVIEW_LAYOUTS);
export const reviewLengths = table({ ...reviewColumns, text: cells.textLength }, REVIEW_LAYOUTS);
export const businesses = table(businessColumns);

/** A row is one user and the friends that it lists: one in the course export, any number in the Open Dataset. */
export const friendships = table({ src_user_id: named(cells.id, "user_id"), dst_user_id: cells.friends });

function allOptional<R>(columns: { [N in keyof R]: Column<R[N]> }) {
  const entries = Object.entries<Column<unknown>>(columns).map(([name, kind]) => [name, optional(kind)]);
  return Object.fromEntries(entries) as { [N in keyof R]: Column<R[N] | null> };
}

/** A table for the jobs that pass rows on unparsed. At most the business's id is read as a value. */
export const wholeReviews = table(allOptional(reviewColumns), REVIEW_LAYOUTS);
export const wholeBusinesses = table(allOptional(businessColumns));
export const reviewsToJoin = table({ ...allOptional(reviewColumns), business_id: cells.id }, REVIEW_LAYOUTS);
export const businessesToJoin = table({ ...allOptional(businessColumns), business_id: cells.id });
