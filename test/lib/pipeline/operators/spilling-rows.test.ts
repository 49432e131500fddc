// One key with more rows than a heap of 64 MB holds.

import { describe, expect, test } from "vitest";
import { runPipeline } from "../../../pipelines.ts";

const MANY =
  'const many = a.filter((r) => r.n === 1).flatMap(function* ({ k }) { for (let i = 0; i < 6e5; i++) yield { k, i, pad: "é".repeat(60) + i }; });';
const env = { NODE_OPTIONS: "--max-old-space-size=64" };

describe.concurrent("memory is bounded", () => {
  test.each([
    ['a.join(many, { on: ["k"], type: "full" })', "1200001,359999400000"],
    ['many.join(a, { on: ["k"], broadcast: false })', "1200000,359999400000"],
    ['many.groupBy("k").sortBy("i").mapGroups((_, rows) => rows)', "600000,179999700000"],
  ])("in %s", async (code, rows) => {
    const body = `${MANY} return ${code}.aggregate({ n: agg.count(), i: agg.sum("i") });`;
    expect(await runPipeline(body, "n i", { env })).toMatchObject({ rows });
  });

  test("a broadcast side that is too large fails, and says so", async () => {
    const large = 'b.flatMap(function* ({ k }) { for (let i = 0; i < 110; i++) yield { k, pad: "x".repeat(1e6) }; })';
    const { stderr } = await runPipeline(`return a.join(${large}, { on: ["k"], broadcast: true });`, "k");
    expect(stderr).toMatch(/join: the side that is broadcast is too large.*broadcast: false/);
  });
});
