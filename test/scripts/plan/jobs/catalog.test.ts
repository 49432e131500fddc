import { expect, test } from "vitest";
import { folder, millrace, output } from "../../../processes.ts";
import { jobFile } from "../../../projects.ts";

test("a file or folder whose name begins with _ is shared, and is neither listed nor loaded", async () => {
  const shared = 'throw new Error("loaded");';
  const cwd = folder({
    "jobs/logs/errors.ts": jobFile("[]"),
    "jobs/logs/_tables.ts": shared,
    "jobs/_all/x.ts": shared,
  });
  const names = (await output(millrace("list", { cwd }))).match(/^\S+/gm);
  expect(names[0]).toBe("logs/errors");
  expect(names).toHaveLength(32);
});
