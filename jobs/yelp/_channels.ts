import { Count, field, Max, Min, param, Sum, totals } from "../../lib/index.ts";

/** By a table's place in the order businesses, reviews, friends, and its name. */
export const tableRows = totals([field.sortable, field.text], { rows: Count });

/** In Unix seconds. */
export const span = totals([], { first: Min, last: Max });

/** By user. */
export const userLengths = totals([field.text], { reviews: Count, characters: Count });

/** By number of reviews: the users who wrote that many, and the sums of their total lengths and of those squared. */
export const lengthMoments = totals([field.sortable], { users: Count, lengths: Sum, squares: Sum });

/** By user. */
export const degrees = totals([field.text], { in: Count, out: Count });

/** By direction and degree. */
export const degreeHistogram = totals([field.text, field.sortable], { nodes: Count });

export const allNodes = param.switch({ about: "also count the nodes with no edge in that direction" });
