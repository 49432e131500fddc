import { expect, test } from "vitest";
import { topRows } from "../../../../lib/pipeline/operators/top-rows.ts";

const KEYS = [0, 1, 7, 2 ** 20 - 1, 2 ** 20, 2 ** 20 + 7, 2 ** 32 + 7, -7, 7.5, "7", "seven", null];

test.each([1, 3])("a mapper keeps the %i greatest rows of each kind of key, with ties broken by the line", (count) => {
  const rows = Array.from({ length: 1200 }, (_, i) => ({
    key: KEYS[i % KEYS.length],
    score: (i * 7919) % 41,
    name: `n${(i * 104_729) % 1201}`,
  }));
  const lineOf = (key, [score, name]) => JSON.stringify([key, score, name]);
  const written = [];
  const finishers = [];
  const push = topRows(
    {
      keys: ["key"],
      order: [{ name: "score", isDescending: true }],
      count,
      cellsOf: ({ score, name }) => [score, name],
      lineOf: ([key], cells) => lineOf(key, cells),
    },
    { write: (line) => written.push(line), atEnd: (finish) => finishers.push(finish) },
  );
  const expected = KEYS.flatMap((key) =>
    rows
      .filter((row) => row.key === key)
      .sort((a, b) => b.score - a.score || (a.name < b.name ? -1 : 1))
      .slice(0, count)
      .map(({ score, name }) => lineOf(key, [score, name])),
  );
  for (const row of rows) push(row);
  for (const finish of finishers) finish();
  expect(written).toEqual(expected);
});
