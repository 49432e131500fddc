import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contents, folder, millrace, output } from "../../../processes.ts";
import { outputFolder, STREAM_CASES, STREAM_FILES } from "./cases.ts";

test.concurrent.each(STREAM_CASES)("$name", async ({ args, parts }) => {
  const cwd = folder(STREAM_FILES);
  await output(millrace(["stream", ...args, "-output", "out"], { cwd }));
  expect(contents(cwd, "out")).toEqual(outputFolder(parts));
});

test.each([
  ["-mapper cat -io typedbytes", 2, "does not honour -io"],
  [
    "-mapper cat -D mapreduce.output.fileoutputformat.compress=true",
    2,
    "does not honour -D mapreduce.output.fileoutputformat.compress",
  ],
  ["-mapper cat -partitioner com.example.Mine", 2, "does not honour -partitioner com.example.Mine"],
  ["-mapper cat -reducer aggregate", 2, "does not honour -reducer aggregate"],
  ["-mapper false", 1, "false exited with code 1"],
])("%s writes nothing", async (options, exitCode, message) => {
  const cwd = folder(STREAM_FILES);
  expect(await millrace(`stream -input words -output out ${options}`, { cwd })).toMatchObject({
    exitCode,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(cwd, "out"))).toBe(false);
});
