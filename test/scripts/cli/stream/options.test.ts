import { expect, test } from "vitest";
import { folder, millrace } from "../../../processes.ts";

test("an empty value that Hadoop fails on gets a warning", async () => {
  const args = ["stream", "-input", "in", "-output", "out", "-mapper", "cat", "-reducer", "", "-partitioner", ""];
  const { exitCode, stderr } = await millrace(args, { cwd: folder({ in: "a\n" }) });
  expect([exitCode, stderr.match(/Hadoop fails if \S+/g)]).toEqual([0, ["Hadoop fails if -partitioner"]]);
});
