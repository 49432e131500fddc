// Whole jobs against brute force, on lattices where boundaries and the edges of cells are everywhere.

import { expect, test } from "vitest";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { folder, millrace, output, rowsOf } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";

const random = new Random(31);
const lattice = (count, width, side) =>
  Array.from({ length: count }, () => Array.from({ length: width }, () => random.below(side)));
const inTenths = (rows) => rows.map((row) => row.map((value) => value / 10).join());
const [points, rects] = [lattice(300, 2, 12), lattice(30, 4, 13)];
const cwd = folder({ points: inTenths(points).join("\n"), rects: inTenths(rects).join("\n") });

async function expectPairs(args, expected) {
  const layout = "--split-size 1k --reducers 3";
  expect(
    rowsOf(await output(millrace(`run ${args} ${layout}`, { cwd })))
      .map(String)
      .sort(),
  ).toEqual(inTenths(expected).sort());
  expect(await output(millrace(`run ${args} ${layout} --count`, { cwd }))).toBe(`count\n${expected.length}\n`);
}

test("range-join", () => {
  const boxes = rects.map(([a, b, c, d]) => [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)]);
  const holds = ([x, y], box) => x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3];
  const pairs = points.flatMap((point) => boxes.filter((box) => holds(point, box)).map((box) => [...point, ...box]));
  return expectPairs("spatial/range-join --points points --rects rects", pairs);
});

test.each([0, 5, 1000])("distance-join within %i tenths", (reach) => {
  const pairs = points.flatMap((a) =>
    points.filter((b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 <= reach ** 2).map((b) => [...a, ...b]),
  );
  return expectPairs(`spatial/distance-join --left points --right points --distance ${reach / 10}`, pairs);
});

test.each([
  ["equal points", () => "0.5,0.5", "0"],
  ["a distance larger than the data", (i) => `${i % 1000},${i / 1000}`, "1e9"],
])("a count of %s makes no pairs", async (_, line, distance) => {
  const options = { cwd: folder({ points: numberedLines(300_000, line) }) };
  const call = `run spatial/distance-join --left points --right points --count --distance ${distance}`;
  expect(await output(millrace(call, options))).toBe("count\n90000000000\n");
});
