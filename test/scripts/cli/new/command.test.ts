import { expect, test } from "vitest";
import { contents, folder, millrace, output, read } from "../../../processes.ts";

test("both forms pass their golden case, and no file is overwritten", async () => {
  const cwd = folder({ "tsconfig.json": "{}" });
  await output(millrace("new one", { cwd }));
  await output(millrace("new three --scripts", { cwd }));
  expect(Object.keys(contents(cwd, "mappers"))).toEqual(["three.ts"]);
  expect(await output(millrace("test", { cwd }))).toContain("2 passed, 0 failed");
  expect((await millrace("new one --scripts", { cwd })).stderr).toContain("jobs/one.ts already exists");
  expect(read(cwd, "tsconfig.json")).toBe("{}");
});
