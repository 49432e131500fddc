import { describe, expect, test } from "vitest";
import { runPipeline } from "../../pipelines.ts";
import { folder, millrace, output, rowsOf } from "../../processes.ts";
import { randomPipeline } from "../../random-pipelines.ts";
import { LOCAL_MODE as env } from "../../scripts/runners/hadoop/environments.ts";

describe.concurrent("pipelines on Hadoop", () => {
  test.each([11, 19, 26])("random pipeline %i gives the model's rows", async (seed) => {
    const { files, call, rows } = randomPipeline(seed);
    const result = await output(millrace(`run ${call} --runner hadoop --reducers 2`, { cwd: folder(files), env }));
    expect(rowsOf(result).flat()).toEqual(rows);
  });

  test("an aggregate of no rows has one, and a misspelt column is still a warning", async () => {
    const code = 'return a.groupBy("key").take(1).filter(() => false).aggregate({ n: agg.count() });';
    const { rows, stderr } = await runPipeline(code, "n", { flags: "--a a.csv --runner hadoop", env });
    expect(rows).toBe("0");
    expect(stderr).toContain("no row has the column key");
  });
});
