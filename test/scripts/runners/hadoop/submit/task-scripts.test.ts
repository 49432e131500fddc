import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { reduceScript } from "../../../../../scripts/runners/hadoop/submit/task-scripts.ts";
import { bash, folder } from "../../../../processes.ts";

const SETUP = { node: process.execPath, hadoop: "hadoop", enforced: [], lastWords: "run/said-" };

/** With this timeout a task looks at itself once a second. */
async function signsOfLife(work) {
  const { stderr, exitCode } = await bash(reduceScript(SETUP, "reduce", work), {
    cwd: folder(),
    env: { mapreduce_task_timeout: "1000" },
  });
  expect(exitCode).toBe(0);
  return stderr.match(/^reporter:status:/gm)?.length ?? 0;
}

test.concurrent("a task that works in silence reports progress", async () => {
  expect(await signsOfLife("(for i in {1..80}; do sleep 0.1; done)")).toBeGreaterThan(2);
});

test.concurrent.runIf(existsSync(`/proc/self/task/${process.pid}/children`))(
  "one that only waits stops doing so",
  async () => {
    expect(await signsOfLife("sleep 8")).toBeLessThanOrEqual(2);
  },
);
