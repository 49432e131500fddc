#!/usr/bin/env -S npx tsx
import { grandTotal } from "../../jobs/counts/_channels.ts";
import { print, reduce, script } from "../../lib/index.ts";

script("Reads a number on each line. Prints their sum. Holds that sum.");

await reduce(grandTotal, (_, { total }) => print(total.value.toString()));
