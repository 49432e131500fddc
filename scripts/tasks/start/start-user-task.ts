// Waits for an Order, and then runs that bundle of a user's as `node BUNDLE` would.

import { pathToFileURL } from "node:url";
import { awaitOrder } from "./order.ts";

process.argv.splice(1, Number.POSITIVE_INFINITY, ...awaitOrder());
await import(pathToFileURL(process.argv[1]).href);
