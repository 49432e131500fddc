import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { RangeReader } from "../../../scripts/result/range-reader.ts";
import { rangesOf } from "../../../scripts/result/ranges.ts";
import { folder } from "../../processes.ts";

test.each([
  ["interleaved", (random) => `${random.below(1e9)}\t${"x".repeat(random.below(40))}`],
  ["all alike", () => "the very same line"],
  [
    "apart, and some long",
    (random, file) => `${file}${"y".repeat(random.below(999) === 0 ? 40_000 : 9)}${random.below(99)}`,
  ],
])("ranges of files whose lines are %s merge to their order, and stay small", (_, line) => {
  const random = new Random(18);
  const runs = [90_000, 1, 60_000].map((count, file) => Array.from({ length: count }, () => line(random, file)).sort());
  const cwd = folder(
    Object.fromEntries(runs.map((lines, file) => [file, lines.join("\n") + (file === 0 ? "" : "\n")])),
  );
  const reader = new RangeReader();
  const texts = Array.from(
    rangesOf({ files: runs.map((_run, file) => join(cwd, String(file))), merges: true }),
    (range) => reader.read(range).toString(),
  );
  expect(texts.length).toBeGreaterThan(2);
  expect(Math.max(...texts.map(({ length }) => length))).toBeLessThan(1_300_000);
  expect(texts.join("") === `${runs.flat().sort().join("\n")}\n`).toBe(true);
});
