import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { runPipeline } from "../../../pipelines.ts";

const SUMS = 'a.groupBy("k").aggregate({ n: agg.sum("n") })';

describe.concurrent("the steps of a pipeline", () => {
  test.each([
    [`${SUMS}.filter((r) => r.n > 0).sortBy("n")`, "y,2 x,4", ["aggregate-by-k"]],
    ['a.sortBy(desc("n")).map((r) => r)', "x,3 y,2 x,1", ["read-a+sortBy+map"]],
    ['a.sortBy(desc("n")).take(2)', "x,3 y,2", ["take"]],
    ["a.take(2).map((r) => ({ k: r.k, n: 10 - r.n }))", "x,7 x,9", ["take"]],
    ['a.union(a).sortBy("n").flatMap((r) => (r.n > 1 ? [] : [r, { k: "a" }]))', "x,1 a, x,1 a,", ["sortBy"]],
    [`${SUMS}.join(b, { on: ["k"], type: "full" })`, "x,4 y,2 z,", ["aggregate-by-k+join-on-k"]],
    ['a.join(b, { on: ["k"] })', "x,1 x,3", ["join-on-k"]],
    ['a.join(b, { on: ["k"] }).groupBy("name").take(1)', "x,1", ["join-on-k+take-by-name"]],
    [
      'a.join(b, { on: ["k"], broadcast: false }).groupBy("k").aggregate({ n: agg.count() })',
      "x,2",
      ["join-on-k+aggregate-by-k"],
    ],
    [
      '((sums) => sums.join(sums.aggregate({ all: agg.sum("n") }), { on: [] }).map((r) => ({ k: r.k, n: r.all })))(' +
        SUMS +
        ")",
      "x,6 y,6",
      ["aggregate-by-k", "aggregate", "join"],
    ],
  ])("%s", async (code, rows, steps) => {
    expect(await runPipeline(`return ${code};`, "k n")).toMatchObject({ rows, steps });
  });

  test("a side that unpacks to many rows is not held, and the small left side is", async () => {
    const files = { "b.gz": gzipSync(`k,name\n${"x,ex\n".repeat(2e6)}`) };
    const code = 'return a.join(b, { on: ["k"] }).aggregate({ n: agg.count() });';
    const result = await runPipeline(code, "n", { files, flags: "--a a.csv --b b.gz" });
    expect(result).toMatchObject({ rows: "4000000", steps: ["join-on-k+aggregate"] });
    expect(result.stderr).toContain("read 2,000,000 rows");
  });

  test("aggregates and a take leave their mapper as a few lines", async () => {
    const files = { "a.csv": `k,n\n${"x,1\ny,2\n".repeat(500)}` };
    const code = 'return a.sortBy(desc("n")).take(2).union(a.groupBy("k").aggregate({ n: agg.count() }));';
    const { stdout } = await runPipeline(code, "k n", { files, flags: "--a a.csv --until read-a" });
    expect(stdout).toBe("out1\t#Z7~\ty\t#a2\nout1\t#Z7~\ty\t#a2\nout2\tx\t500\nout2\ty\t500\n");
  });

  test("a dataset that is used twice is computed once, and both uses have its file and its bad rows", async () => {
    const code = `const once = a.filter(() => (count("seen"), true));
      const odd = once.map((r) => { if (r.n === 2) throw new BadRow("even"); return { k: inputFile(), n: 0 }; }).distinct();
      return odd.union(once.map((r) => Object.assign(r, { k: inputFile() })).groupBy("k").aggregate({ n: agg.count() }));`;
    const { rows, stderr } = await runPipeline(code, "k n");
    expect(rows).toBe("a.csv,0 a.csv,3");
    expect(stderr.match(/seen: \d+|a.csv:3: .*even/g).sort()).toEqual([expect.stringContaining("a.csv:3"), "seen: 3"]);
  });

  test("a first row that names the only column is a header, though all is text", async () => {
    const files = { "a.csv": "k\nx\ny\n" };
    expect(await runPipeline("return inputs.a.rows({ k: column.text });", "k", { files })).toMatchObject({
      rows: "x y",
    });
  });

  test.each(["--a a.csv", "--a a.csv --b empty"])(
    "with %s, an input has no rows and its aggregate has one",
    async (flags) => {
      const code =
        'return b.distinct().aggregate({ n: agg.count(), k: agg.max("k") }).map((r) => ({ ...r, n: r.n + 1 }));';
      expect(await runPipeline(code, "k n", { flags, files: { empty: "" } })).toMatchObject({ rows: ",1" });
    },
  );
});
