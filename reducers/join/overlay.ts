#!/usr/bin/env -S npx tsx
import { escaped, joinRows } from "../../jobs/join/_channel.ts";
import { HeldRows } from "../../jobs/join/_held-rows.ts";
import { emitter, param, records, reduce, script } from "../../lib/index.ts";

const { width, keepHeld, keepStreamed } = script(
  "Reads both sides of a join by key, the held side first. Prints the key and the cells of each pair. " +
    "Holds one key's rows of the held side, on disk if they are many.",
  {
    width: param.integer({ about: "how many cells each row has", min: 1 }),
    keepHeld: param.switch({ about: "also print held rows that have no match" }),
    keepStreamed: param.switch({ about: "also print streamed rows that have no match" }),
  },
);

/** Held rows on disk are read once for this many streamed rows. */
const WAITING_ROWS = 256;

const emit = emitter(records([], new Array(1 + width).fill(escaped)));

/** A row's first field names its side, and the key takes that place. */
function printPair(key: string, a: readonly string[], b = a): void {
  emit(
    [],
    a.map((cell, i) => (i === 0 ? key : cell || b[i])),
  );
}

await reduce(joinRows(width), async ([key], rows) => {
  const held = new HeldRows();
  const waiting: string[][] = [];
  let matched = false;
  const pairUp = (block: readonly string[][]) => {
    for (const row of waiting) for (const partner of block) printPair(key, row, partner);
  };

  for await (const row of rows) {
    const isHeld = row[0] === "held";
    if (key === "" || (!isHeld && held.isEmpty)) {
      if (isHeld ? keepHeld : keepStreamed) printPair(key, row);
    } else if (isHeld) {
      held.add(row);
    } else {
      matched = true;
      if (waiting.push(row) < WAITING_ROWS && held.spilled) continue;
      held.eachBlock(pairUp);
      waiting.length = 0;
    }
  }
  if (waiting.length > 0) held.eachBlock(pairUp);
  if (!matched && keepHeld) {
    held.eachBlock((block) => {
      for (const row of block) printPair(key, row);
    });
  }
  held.close();
});
