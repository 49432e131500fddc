import { expect, test } from "vitest";
import { rowLayout } from "../../../../lib/pipeline/rows/layout.ts";

test("rows of unknown columns keep their order of columns, and absent, undefined and null stay apart", () => {
  const { cellsOf, rowOf } = rowLayout(undefined, ["k"], [{ name: "s", isDescending: true }]);
  const rows = [
    { z: "a  b", s: 1, k: "x", a: "" },
    { z: undefined, s: null, k: "x", a: [1] },
    { constructor: 1 },
    JSON.parse('{"__proto__": 2}'),
    {},
  ];
  for (const row of rows)
    expect(Object.entries(rowOf([row.k ?? null], cellsOf(row)))).toStrictEqual(Object.entries(row));
});
