import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { bash, CLI, folder } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";

const sets = numberedLines(60_000, (i) => `A ${i}`);

test("a short write to stdout fails the run", async () => {
  const cwd = folder({ sets: numberedLines(100, (i) => `A ${i}`), out: "x".repeat(64 * 1024 - 100) });
  const result = await bash(`ulimit -f 64; node ${CLI} run relational/union --input sets >> out`, { cwd });
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(/Cannot write to stdout: .*size limit/) });
});

test.concurrent.each([
  ["a stalled stdout", "relational/union --input sets > pipe", "exec 7<> pipe", "read -r -u 7 _"],
  ["a pipe with no writer", "relational/union --input pipe", ":", "until ls tmp/*/map-*; do sleep 0.1; done"],
  [
    "a pipe with no reader",
    "relational/union --input sets -o pipe",
    ":",
    "until ls tmp/*/reduce-*/*; do sleep 0.1; done; sleep 1",
  ],
])("SIGTERM ends a run that waits on %s", async (_, call, before, waiting) => {
  const cwd = folder({ sets });
  const script = `mkfifo pipe; mkdir tmp; ${before}; node ${CLI} run ${call} --tmp-dir tmp & ${waiting}; kill $!; wait $!`;
  expect((await bash(script, { cwd })).exitCode).toBe(143);
  expect(readdirSync(`${cwd}/tmp`)).toEqual([]);
});
