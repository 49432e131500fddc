import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { bash, folder, millrace, output } from "../../processes.ts";

const random = new Random(32);
const lattice = (count, width, side) =>
  Array.from({ length: count }, () => Array.from({ length: width }, () => random.below(side)));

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
