import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder, millrace, output, read } from "../../../processes.ts";

describe("millrace test", () => {
  test("passes a new job, shows a difference, and updates", async () => {
    const cwd = folder();
    await output(millrace("new words", { cwd }));
    expect(await output(millrace("test", { cwd }))).toMatch(/1 passed, 0 failed/);

    writeFileSync(join(cwd, "test/golden/words/sample/input.txt"), "on\n", { flag: "a" });
    const failed = await millrace("test --junit report.xml", { cwd });
    expect(failed).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/- +4 {2}on,1\n +\+ +4 {2}on,2/) });
    expect(read(cwd, "report.xml")).toMatch(/tests="1" failures="1".*name="words\/sample".*<failure/s);

    await output(millrace("test --update", { cwd }));
    expect(read(cwd, "test/golden/words/sample/expected.csv")).toContain("on,2");
  });

  test("fails when there are no cases", async () => {
    expect(await millrace("test", { cwd: folder() })).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("No golden cases"),
    });
  });
});
