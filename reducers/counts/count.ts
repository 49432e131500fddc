#!/usr/bin/env -S npx tsx
import { counts } from "../../jobs/counts/_channels.ts";
import { print, reduce, script } from "../../lib/index.ts";

script("Reads counts by name. Prints each name with its total, in lines that it can read again. Holds one count.");

await reduce(counts, ([name], { rows }) => print(name, rows.value));
