import { expect, test } from "vitest";
import { folder, millrace, output, read } from "../../processes.ts";
import { jobFile } from "../../projects.ts";

const project = {
  "jobs/job.ts": jobFile('[{ map: { command: ["grep", "-f", { file: "wanted" }] } }]'),
  wanted: "a\n",
  private: "",
};

test("a build lists the files that it took, and replaces only an earlier build", async () => {
  const cwd = folder({ ...project, "mine/notes": "keep" });
  await output(millrace("build job built", { cwd }));
  expect(await output(millrace("build job built", { cwd }))).toMatch(/^wrote built\n {2}with wanted\n\n/);
  expect(await millrace("build job mine", { cwd })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("already exists"),
  });
  expect(read(cwd, "mine/notes")).toBe("keep");
});
