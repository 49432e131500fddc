#!/usr/bin/env -S npx tsx
import { counts, grandTotal } from "../../jobs/counts/_channels.ts";
import { emitter, reduce, script } from "../../lib/index.ts";

script("Reads counts by name. Emits how many names it saw, as its part of a grand total. Holds one count.");

const whole = emitter(grandTotal);

await reduce(counts, () => whole().total.add(1));
