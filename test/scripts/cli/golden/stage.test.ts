import { join } from "node:path";
import { expect, test } from "vitest";
import { runStage } from "../../../../dist/cli/golden.mjs";
import { folder } from "../../../processes.ts";
import { jobFile, oneStep } from "../../../projects.ts";

test("a function gets its lines, flags and side files", async () => {
  const map =
    '({ params, files }) => m.mapLines((line) => { m.count("lines"); m.print(line, params.note, files.list); })';
  const job = join(
    folder({
      "job.ts": jobFile(
        `[{}, { name: "late", files: { list: { input: "input" } }, map: ${map.replace("files.list", "...files.list")} }]`,
      ),
    }),
    "job.ts",
  );
  expect(await runStage([job, "late:map"], ["a", ""], { flags: { note: "--n" }, files: { list: "l" } })).toEqual({
    lines: ["a\t--n\tl", "\t--n\tl"],
    counters: { lines: 2 },
  });
  await expect(runStage([job, "reduce"], [])).rejects.toThrow("Its stages are 2:map.");
});

test("so does a script, and its failure is thrown", async () => {
  const script = join(folder(oneStep({ map: "await m.mapLines((line) => m.print(JSON.parse(line)));" })), "map.ts");
  expect((await runStage(script, ["1"])).lines).toEqual(["1"]);
  await expect(runStage(script, ["{"])).rejects.toThrow(/SyntaxError.*map.ts:3/s);
});

test("importing a mapper fails at once, and says what to do", async () => {
  await expect(import("../../../../mappers/yelp/categories.ts")).rejects.toThrow("runStage");
});
