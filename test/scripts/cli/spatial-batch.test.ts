import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { contents, folder, millrace, output } from "../../processes.ts";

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
