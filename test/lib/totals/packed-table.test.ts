import { expect, test } from "vitest";
import { LineBuffer } from "../../../lib/lines/codec/line-buffer.ts";
import { PackedTable } from "../../../lib/totals/packed-table.ts";
import { PendingRows } from "../../../lib/totals/pending-rows.ts";
import { Random } from "../../../scripts/dev/samples/random.ts";

test("it counts keys as a Map does, sought one by one or in batches, as it grows and after it is emptied", () => {
  const random = new Random(21);
  const table = new PackedTable(Float64Array.of(0), []);
  const [pending, buffer] = [new PendingRows(1), new LineBuffer(16)];
  for (const keys of [60_000, 9]) {
    const expected = new Map();
    for (let row = 0; row < 150_000; row++) {
      // Keys that differ only by NULs at their end fill their last word alike.
      const number = random.below(keys);
      const key = `${"é".repeat(number % 23)}${number >> 2 || ""}${"\0".repeat(number % 4)}`;
      expected.set(key, (expected.get(key) ?? 0) + 1);
      if (row % 3 === 0) {
        buffer.at = 0;
        buffer.encoded(key);
        const cell = table.find(buffer);
        table.cells[cell]++;
      } else {
        pending.keys.at = pending.next;
        pending.keys.encoded(key);
        pending.add();
      }
      if (row % 1000 < 999) continue;
      for (const cell of table.locate(pending).subarray(0, pending.count)) table.cells[cell]++;
      pending.clear();
    }
    const found = [];
    table.drain(({ bytes }, start, end, { cells }, at) => found.push([bytes.toString("utf8", start, end), cells[at]]));
    expect(JSON.stringify(found.sort())).toBe(JSON.stringify([...expected].sort()));
  }
});
