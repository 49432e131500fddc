import { expect, test } from "vitest";
import { Counters } from "../../../../lib/protocol/counters.ts";
import { TaskStderr } from "../../../../scripts/runners/reports/task-stderr.ts";

test("a reporter line that Hadoop cannot parse is shown, and so is the last status of a task that fails", () => {
  const counters = new Counters();
  const stderr = new TaskStderr(counters);
  const lines = [
    "counter:g,n,2",
    "counter:g,n,1no such table",
    "counter:g,n,1.0",
    "hello",
    "status:half",
    "status:endoops",
  ];
  for (const line of lines) stderr.take(`reporter:${line}`);
  expect(counters.get("g", "n")).toBe(2);
  expect(stderr.lines(false).map((line) => line.replace(/.*: /, ""))).toEqual(
    lines.slice(1, 4).map((line) => `reporter:${line}`),
  );
  expect(stderr.lines(true)[0]).toBe("reporter:status:endoops");
});
