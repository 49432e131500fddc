// `start-task.cjs SCRIPT [WORD…]` runs one of the package's own scripts as `node SCRIPT` would, with its compiled code kept.
//
// `start-task.cjs --ahead [SCRIPT]` is started before its task is due, and waits for an Order.

import { loadBundle } from "./code-cache.ts";
import { awaitOrder } from "./order.ts";

const given = process.argv.slice(2);
const isAhead = given[0] === "--ahead";
const loaded = isAhead && given[1] !== undefined ? loadBundle(given[1]) : undefined;
process.argv.splice(1, Number.POSITIVE_INFINITY, ...(isAhead ? awaitOrder() : given));
// Node's own code for a top-level await that never settles.
process.exitCode = 13;
(loaded ?? loadBundle(process.argv[1]))().then(() => {
  if (process.exitCode === 13) process.exitCode = 0;
});
