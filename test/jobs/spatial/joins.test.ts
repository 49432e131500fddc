// Whole jobs against brute force, on lattices where boundaries and the edges of cells are everywhere.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { bash, contents, folder, millrace, output, rowsOf } from "../../processes.ts";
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

describe("shapes/overlaps", () => {
  // Parallelograms and triangles: boxes, diamonds and slivers, with their vertices in no order around them.
  const shapes = lattice(260, 7, 1000).flatMap(([x, y, ...rest]) => {
    const [a, b, c, d] = rest.map((value) => (value % 7) - 3);
    const corners = [
      [0, 0],
      [a + c, b + d],
      [a, b],
      [c, d],
    ].slice(0, 3 + (rest[4] % 2));
    return a * d === b * c ? [] : [corners.map(([dx, dy]) => [(x % 25) + dx, (y % 25) + dy])];
  });
  const records = shapes.map((vertices, index) => ({
    shape_id: `Shape_${index}`,
    vertices: vertices.map((vertex) => vertex.map((value) => value / 10)),
  }));

  /** Tries the normal of every two vertices as an axis, so it needs no hull. */
  function bruteForce(touching) {
    const normals = (shape) => shape.flatMap((p, i) => shape.slice(0, i).map((q) => [q[1] - p[1], p[0] - q[0]]));
    const meet = (a, b) =>
      [...normals(a), ...normals(b)].every(([nx, ny]) => {
        const [along, others] = [a, b].map((shape) => shape.map(([x, y]) => x * nx + y * ny));
        const shared = Math.min(Math.max(...along) - Math.min(...others), Math.max(...others) - Math.min(...along));
        return touching ? shared >= 0 : shared > 0;
      });
    return `shape_1,shape_2\n${shapes.flatMap((a, i) => shapes.flatMap((b, j) => (i < j && meet(a, b) ? [`${i},${j}\n`] : []))).join("")}`;
  }

  test.each([false, true])("with touching %s", async (touching) => {
    const options = { cwd: folder({ shapes: records.map((record) => JSON.stringify(record)).join("\n") }) };
    const call = `run shapes/overlaps --shapes shapes --split-size 4k --reducers 3${touching ? " --touching" : ""}`;
    expect(await output(millrace(call, options))).toBe(bruteForce(touching));
  });

  test.each(["UNCOMPRESSED", "SNAPPY", "GZIP"])("from %s Parquet in several row groups", async (codec) => {
    const list = (name) => [
      { name, repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ];
    const schema = [
      { name: "root", num_children: 2 },
      { name: "shape_id", type: "BYTE_ARRAY", converted_type: "UTF8", repetition_type: "OPTIONAL" },
      ...list("vertices"),
      ...list("element"),
      { name: "element", type: "DOUBLE", repetition_type: "OPTIONAL" },
    ];
    const columnData = ["shape_id", "vertices"].map((name) => ({ name, data: records.map((record) => record[name]) }));
    const bytes = parquetWriteBuffer({
      columnData,
      schema,
      codec,
      compressors: { GZIP: gzipSync },
      rowGroupSize: 50,
      pageSize: 300,
    });
    const options = { cwd: folder({ shapes: Buffer.from(bytes) }) };
    const script = await output(millrace("explain shapes/overlaps --shapes shapes", options));
    expect(await output(millrace("run shapes/overlaps --shapes shapes --split-size 2k", options))).toBe(
      bruteForce(false),
    );
    expect(await output(bash(script))).toBe(bruteForce(false));
  });
});

describe("spatial-batch", () => {
  const files = { p: "-1,0\n0,0\n3,4\n", r: "-1,-1,0,0\n0,0,9,9\n" };
  const queries = [
    ["rangequery", "p -1,-1,0,0", 2],
    ["rangejoinquery", "p r", 4],
    ["distancequery", "p -1,0 0.5", 1],
    ["distancejoinquery", "p p 5", 7],
  ];
  const partOf = ([name, , count]) => ({ _SUCCESS: "", "part-00000": `${name}\n${count}\n` });

  test.each([
    ["named queries", [queries[3], queries[0]], ([name, words]) => `${name} ${words}`],
    ["the older 21 words", [...queries, ...queries], ([, words]) => words],
  ])("takes %s", async (_, asked, spell) => {
    const cwd = folder(files);
    await output(millrace(`spatial-batch result/out ${asked.map(spell).join(" ")}`, { cwd }));
    expect(readdirSync(join(cwd, "result")).map((name) => contents(cwd, "result", name))).toEqual(asked.map(partOf));
  });

  test("writes nothing when a later query is wrong", async () => {
    const cwd = folder(files);
    const result = await millrace("spatial-batch out rangequery p 0,0,1,1 rangejoinquery p absent", { cwd });
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("absent: no such file") });
    expect(existsSync(join(cwd, "out0"))).toBe(false);
  });
});
