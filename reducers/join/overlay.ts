#!/usr/bin/env -S npx tsx
import { joinRows, overlayParams } from "../../jobs/join/_channel.ts";
import { HeldRows } from "../../jobs/join/_held-rows.ts";
import { emitter, field, MatchWatch, records, reduce, script } from "../../lib/index.ts";

const { width, keepHeld, keepStreamed, split, keyless, unpaired, watchMatches } = script(
  "Reads both sides of a join by key, the held side first. Prints the key and the cells of each pair. " +
    "Holds one key's rows of the held side, on disk if they are many.",
  overlayParams,
);

/** Streamed rows are gathered into blocks of this many, so that the held rows are read once for each block. */
const WAITING_ROWS = 256;

const keyFields = keyless ? [] : [field.text];
const emitRow = emitter(records(keyFields, [field.cells]));
const emitHalves = emitter(records(keyFields, [field.cells, field.cells]));

/** Where the cells after the first `count` begin. */
function startOfCell(row: string, count: number): number {
  let at = 0;
  for (let tabs = 0; tabs < count; at++) if (row.charCodeAt(at) === 9 || at >= row.length) tabs++;
  return at;
}

function printPair(key: string[], streamed: string, partner: string): void {
  if (split === undefined) {
    const others = partner.split("\t");
    emitRow(key, [
      streamed
        .split("\t")
        .map((cell, i) => cell || others[i])
        .join("\t"),
    ]);
  } else if (split === width) {
    emitRow(key, [streamed]);
  } else {
    // The streamed row ends in a tab for each cell that it leaves empty.
    emitHalves(key, [streamed.slice(0, split - width), partner.slice(startOfCell(partner, split))]);
  }
}

const watch = new MatchWatch();
const held = new HeldRows();
let waiting: string[] = [];

function pairUp(key: string[]): void {
  held.eachBlock((block) => {
    for (const row of waiting) for (const partner of block) printPair(key, row, partner);
  });
  waiting = [];
}

await reduce(joinRows, (key, rows) => {
  let matched = false;
  for (const { side, cells } of rows) {
    const isHeld = side === "held";
    if (key[0] === "" || (!isHeld && held.isEmpty)) {
      if (isHeld ? keepHeld : keepStreamed) emitRow(key, [cells]);
    } else if (isHeld) {
      held.add(cells);
    } else {
      matched = true;
      if (!unpaired && (waiting.push(cells) >= WAITING_ROWS || cells.length > 100_000)) pairUp(key);
    }
  }
  if (waiting.length > 0) pairUp(key);
  if (matched) watch.matched();
  else if (key[0] !== "") watch.missed(held.isEmpty ? "left" : "right", key[0]);
  if (!matched && keepHeld) {
    held.eachBlock((block) => {
      for (const row of block) emitRow(key, [row]);
    });
  }
  held.clear();
});
if (watchMatches) watch.report();
