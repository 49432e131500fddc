import { expect, test } from "vitest";
import { NumberCells } from "../../../../lib/task/write/number-cells.ts";

const checking = (cell) => () => new NumberCells(["2=least"]).check(Buffer.from(`key\t${cell}\n`), 0, 4 + cell.length);

test.each(["", "12.5", "-1e3", "2024-01-01", "2024-01-01T09:30:00+02:00", "09:30"])(
  "%j may stand in a number column",
  (cell) => {
    expect(checking(cell)).not.toThrow();
  },
);

test.each(["NaN", "undefined", "12 kg", "1,5", "2024-01-01 or so"])("%j may not", (cell) => {
  expect(checking(cell)).toThrow(`"${cell}" in the column least`);
});
