import { expect, test } from "vitest";
import { contents, folder, millrace, output, read } from "../../../processes.ts";

test("all three styles pass their golden case, and no file is overwritten", async () => {
  const cwd = folder({ "tsconfig.json": "{}" });
  await output(millrace("new one", { cwd }));
  await output(millrace("new two --steps", { cwd }));
  await output(millrace("new three --scripts", { cwd }));
  expect(Object.keys(contents(cwd, "mappers"))).toEqual(["three.ts"]);
  expect(read(cwd, "jobs/one.ts")).toContain("pipeline:");
  expect(read(cwd, "jobs/two.ts")).toContain("steps:");
  expect(await output(millrace("test", { cwd }))).toContain("3 passed, 0 failed");
  expect((await millrace("new one --scripts", { cwd })).stderr).toContain("jobs/one.ts already exists");
  expect(read(cwd, "tsconfig.json")).toBe("{}");
});
