import { expect, test } from "vitest";
import { Random } from "../../../../scripts/dev/samples/random.ts";
import { millrace, output } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";
import { expectEveryWay, groupCase } from "../../../tables.ts";

/** Rows that can be read either way, and one, anywhere, that cannot. Sums are kept in thousandths. */
function generated(seed) {
  const random = new Random(seed);
  const [delimiter, mark] = random.pick([
    [";", ","],
    [";", "."],
    ["\t", ","],
    [",", ","],
    [",", "."],
  ]);
  const rows = random.pick([40, 700, 30_000]);
  const [deciding, doubtful] = [random.below(rows), random.below(rows)];
  let thousandths = 0;
  const line = (i) => {
    const [whole, part] = [1 + random.below(900), random.below(1000)];
    const [cell, value] =
      i === deciding
        ? [`${whole}${mark}5`, whole * 1000 + 500]
        : i >= doubtful
          ? [`${whole},${String(part).padStart(3, "0")}`, (whole * 1000 + part) * (mark === "," ? 1 : 1000)]
          : [`${whole}`, whole * 1000];
    thousandths += value;
    return [`item ${i}`, `"${cell}"`, i === rows - 1 - deciding ? "25/03/2024" : "01/04/2024"].join(delimiter);
  };
  const text = `${["item", "price", "day"].join(delimiter)}\n${numberedLines(rows, line)}`;
  return { text, sum: thousandths / 1000 };
}

test.concurrent.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])("the deciding cell may be anywhere: seed %i", async (seed) => {
  const { text, sum } = generated(seed);
  const expected = `sum_price,min_day,max_day\n${sum},2024-03-25,2024-04-01\n`;
  const flags = "--sum price --min day --max day --strict";
  await expectEveryWay({ in: text }, `tables/group --input in ${flags}`, expected);
  expect(await output(millrace(`run tables/group --input - ${flags}`, { input: text }))).toBe(expected);
});

test.concurrent.each([
  [
    "a later row disproves a guess",
    `k\tx\n${"a\t1.250\n".repeat(80)}a\t7,5\n`,
    "--sum x",
    /7,5 has the decimal mark.*--decimal/,
  ],
  ["a column that is not read shows the mark", "x;y\n1,250;0,5\n2,000;0,25\n", "--sum x", "sum_x\n3.25\n"],
  ["a stray cell is outvoted", `k,x\n${"a,1\n".repeat(70)}a,"1,5"\n${"a,0.5\n".repeat(20)}`, "--sum x", "sum_x\n80\n"],
  ["percentages", "x;y\n12,5 %;a\n(2%);a\n", "--sum x", "sum_x\n0.105\n"],
])("%s", groupCase);

test("a row outside the period still shows the mark, also in a pipe", async () => {
  const row = (close, year) => `A;${close};1;1;1;${year}-01-02\n`;
  const text = `ticker;close;low;high;volume;date\n${row(1, 1990).repeat(70)}${row("0,5", 1990)}${row("2,000", 2000)}${row(3, 2001)}`;
  expect(await output(millrace("run stocks/top-growth --prices -", { input: text }))).toContain("\n1,A,50,");
});
