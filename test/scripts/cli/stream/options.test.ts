import { expect, test } from "vitest";
import { parseStreamOptions } from "../../../../scripts/cli/stream/options.ts";
import { folder, millrace } from "../../../processes.ts";

test("an empty value that Hadoop fails on gets a warning", async () => {
  const args = ["stream", "-input", "in", "-output", "out", "-mapper", "cat", "-reducer", "", "-partitioner", ""];
  const { exitCode, stderr } = await millrace(args, { cwd: folder({ in: "a\n" }) });
  expect([exitCode, stderr.match(/Hadoop fails if \S+/g)]).toEqual([0, ["Hadoop fails if -partitioner"]]);
});

test.each(["-background", "-debug", "-jt local", "-tokenCacheFile t"])("%s is said to be ignored", (option) => {
  const said = [];
  parseStreamOptions(`${option} -input a -output b`.split(" "), (warning) => said.push(warning));
  expect(said).toEqual([expect.stringContaining(`${option.split(" ")[0]} is ignored`)]);
});
