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

  test("refuses a case that could never fail, also with --update", async () => {
    const flags = ["-o out.csv", "-qoout.csv", "--output=out.csv", "--output-dir out", "--help", "-o -", ""];
    const cases = flags.map((flag, i) => [`test/golden/${i}/args`, `tables/group --input ../in --count ${flag}`]);
    const leftovers = { "test/golden/6/expected.bak": "count\n1\n", "test/golden/6/expected.csv": "" };
    const cwd = folder({ ...Object.fromEntries(cases), ...leftovers, "test/golden/in": "tree\nelm\n" });
    for (const call of ["test --update", "test --runner pipe"]) {
      const { stdout } = await millrace(call, { cwd });
      expect(stdout.match(/sends the result elsewhere/g)).toHaveLength(4);
      expect(stdout).toMatch(/Both expected.bak and expected.csv.*1 passed, 6 failed/s);
    }
  });

  test("fails when there are no cases", async () => {
    expect(await millrace("test", { cwd: folder() })).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("No golden cases"),
    });
  });
});
