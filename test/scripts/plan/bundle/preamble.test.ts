import { expect, test } from "vitest";
import { folder, millrace, output, until } from "../../../processes.ts";
import { jobFile, numberedLines } from "../../../projects.ts";

const COPY = 'process.stdout.write(require("fs").readFileSync(0));';
const start = (code, input = "a\n", name = "main.cjs") => {
  const cwd = folder({ "jobs/job.ts": jobFile(`[{ map: "${name}" }]`, { line: "text" }), [name]: code, input });
  return millrace("run job --input input -q", { cwd });
};

test.concurrent("process.exit loses nothing that a plain program has printed", async () => {
  const input = numberedLines(100_000, (i) => 100_000 + i);
  expect((await output(start(`${COPY} process.exit(0);`, input))) === `line\n${input}`).toBe(true);
});

test.concurrent.each(["main.cts", "main.tsx", "main.jsx"])("%s is bundled", async (name) => {
  expect(await output(start(COPY, "a\n", name))).toBe("line\na\n");
});

test.concurrent("an executable .cjs file runs as it is, and so need not be strict", async () => {
  expect(await output(start(`#!/usr/bin/env node\nundeclared = 1; ${COPY}`))).toBe("line\na\n");
});

test.concurrent("a stage that only a repeating timer keeps alive fails", async () => {
  expect(await start(`setInterval(() => {}, 50); ${COPY}`)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("clearInterval"),
  });
  const job = jobFile("[{ async map() { setInterval(() => {}, 50); await m.mapLines(() => {}); } }]");
  expect((await millrace("run job --input -", { cwd: folder({ "jobs/job.ts": job }), input: "a\n" })).stderr).toContain(
    "clearInterval",
  );
});

test.concurrent("one that waits for anything else says so while it waits", async () => {
  const running = start(`setTimeout(() => {}, 3_600_000); ${COPY}`);
  let said = "";
  running.stderr.on("data", (chunk) => {
    said += chunk;
  });
  await until(() => said !== "");
  running.kill();
  await running;
  expect(said).toMatch(/^main.cjs: It prints nothing, but still waits for: Timeout/);
});
