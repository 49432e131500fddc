// Whatever goes wrong: a non-zero exit, no partial output, the earlier output untouched, and nothing left behind.

import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bash, CLI, contents, folder, millrace, output, read, until } from "../../processes.ts";
import { numberedLines, oneStep } from "../../projects.ts";

const EARLIER = { "out.csv": "earlier", "out/part-00000": "earlier", "out/_SUCCESS": "" };
const COPY = { map: "await m.mapLines((line) => m.print(line, 1));", reduce: "#!/bin/sh\ncat\n" };

function project(scripts, more = {}) {
  const cwd = folder({ ...oneStep(scripts), ...EARLIER, input: numberedLines(40_000, (i) => `line ${i}`), ...more });
  mkdirSync(join(cwd, "tmp"));
  const before = readdirSync(cwd);
  const expectUntouched = () => {
    expect(readdirSync(cwd).filter((name) => name !== "pid")).toEqual(before);
    expect([read(cwd, "out.csv"), contents(cwd, "out")]).toEqual([
      "earlier",
      { "part-00000": "earlier", _SUCCESS: "" },
    ]);
    expect(readdirSync(join(cwd, "tmp"))).toEqual([]);
  };
  return { cwd, expectUntouched };
}

const isRunning = async (pid) => /^[^Z]/.test((await bash(`ps -o stat= -p ${pid}`)).stdout);

describe.each(["-o out.csv", "--output-dir out --force"])("with %s", (target) => {
  const call = `run job --input input --tmp-dir tmp --split-size 200k ${target}`;

  test("a task that is killed", async () => {
    const { cwd, expectUntouched } = project({
      ...COPY,
      map: 'await m.mapLines((line) => line === "line 30000" ? process.kill(process.pid, "SIGKILL") : m.print(line, 1));',
    });
    expect(await millrace(call, { cwd })).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("step 1: map.ts was killed by SIGKILL"),
    });
    expectUntouched();
  });

  test("a sort that fails after printing some lines", async () => {
    const { cwd, expectUntouched } = project(COPY, {
      "bin/sort": "#!/bin/sh\nprintf 'a\\t1\\n'; echo 'sort: No space left on device' >&2; exit 2\n",
    });
    const result = await millrace(call, { cwd, env: { PATH: `${cwd}/bin:${process.env.PATH}` } });
    expect(result).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/sort exited with code 2\n.*No space.*\n.*--tmp-dir/),
    });
    expectUntouched();
  });

  test("a file that cannot grow", async () => {
    const { cwd, expectUntouched } = project({
      ...COPY,
      map: 'await m.mapLines((line) => m.print(line, "x".repeat(500)));',
    });
    const result = await bash(`ulimit -f 4000; node ${CLI} ${call}`, { cwd });
    expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("size limit") });
    expectUntouched();
  });

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("%s", async (signal, exitCode) => {
    const { cwd, expectUntouched } = project({ ...COPY, reduce: "#!/bin/sh\nsleep 600 & echo $! > pid; wait\n" });
    const running = millrace(call, { cwd });
    await until(() => existsSync(join(cwd, "pid")) && read(cwd, "pid").endsWith("\n"));
    running.kill(signal);
    expect((await running).exitCode).toBe(exitCode);
    await until(async () => !(await isRunning(read(cwd, "pid").trim())));
    expectUntouched();
  });
});

test.runIf(existsSync("/dev/full"))("a full disk", async () => {
  const full = { exitCode: 1, stderr: expect.stringContaining("the disk is full") };
  expect(await millrace("run stocks/top-growth -o /dev/full")).toMatchObject(full);
  expect(await bash(`node ${CLI} run stocks/top-growth > /dev/full`)).toMatchObject(full);
});

test("what ~/.bashrc prints stays out of an external command's lines", async () => {
  const { cwd } = project(COPY, { ".bashrc": "echo welcome\n" });
  const printed = await output(millrace("run job --input input", { cwd, env: { HOME: cwd, SHLVL: "0" } }));
  expect(printed).toContain("line 39999,1");
  expect(printed).not.toContain("welcome");
});

test("--tmp-dir governs sort", async () => {
  const { cwd } = project(COPY, { "bin/sort": '#!/bin/sh\necho "$@" >> "$LOG"; PATH=$REAL exec sort "$@"\n' });
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, REAL: process.env.PATH, LOG: join(cwd, "log") };
  await output(millrace("run job --input input --tmp-dir tmp", { cwd, env }));
  for (const line of read(cwd, "log").trim().split("\n")) expect(line).toContain(`-T ${cwd}/tmp/`);
});

test.each([
  ["--input input -o input", /would overwrite the input/],
  ["--input input --rejects ./input", /would overwrite the input/],
  ["--input out --output-dir out --force", /would overwrite the input/],
  ["--input input --output-dir out", /already exists.*--force/],
  ["--input input --output-dir jobs --force", /holds job.ts, which no job wrote/],
  ["--input absent", /--input absent: no such file/],
  ["--input input --reducers 0", /--reducers 0: expected a whole number/],
  ["--input input --nope", /unknown option '--nope'/],
])("%s is refused", async (flags, message) => {
  const { cwd, expectUntouched } = project(COPY);
  expect(await millrace(`run job --tmp-dir tmp ${flags}`, { cwd })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(message),
  });
  expectUntouched();
});

test("--force replaces an earlier output whole", async () => {
  const { cwd } = project(COPY, { "out/part-00007": "stale" });
  await output(millrace("run job --input input --output-dir out --force --reducers 2", { cwd }));
  expect(readdirSync(join(cwd, "out"))).toEqual(["_SUCCESS", "part-00000", "part-00001"]);
});

test.each([
  ["cut short", "truncateSync('input', 100)"],
  ["replaced", "renameSync('other', 'input')"],
])("an input that is %s during the run fails it", async (_, change) => {
  const map = `const fs = await import("node:fs"); await m.mapLines((line) => line === "line 0" ? fs.${change} : m.print(line, 1));`;
  const cwd = folder({
    ...oneStep({ map }),
    input: numberedLines(9000, (i) => `line ${i}`),
    other: "x\n".repeat(60_000),
  });
  const result = await millrace("run job --input input --split-size 20k", { cwd });
  expect(result).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringContaining("input: it changed") });
});

test.each(["-o", "--rejects"])("%s is refused for the file on stdin", async (flag) => {
  const cwd = folder({ "a.csv": "k\n1\n" });
  expect((await bash(`node ${CLI} run tables/group --count --input - ${flag} a.csv < a.csv`, { cwd })).exitCode).toBe(
    2,
  );
  expect(read(cwd, "a.csv")).toBe("k\n1\n");
});

test("the script that explain prints replaces --rejects only when it succeeds", async () => {
  const cwd = folder({ in: "x\n1\n2\nmany\n", bad: "earlier" });
  const run = async (more) =>
    bash(await output(millrace(`explain tables/group --input in --sum x --rejects bad${more}`, { cwd })));
  expect([(await run(" --strict")).exitCode, read(cwd, "bad")]).toEqual([1, "earlier"]);
  expect([(await run("")).exitCode, read(cwd, "bad")]).toEqual([0, expect.stringContaining("not a number,many")]);
});

test("many reducers need few open files", async () => {
  const call = `ulimit -n 64; node ${CLI} run tables/group --input - --by k --reducers 80`;
  expect(await output(bash(call, { input: "k\nb\na\n" }))).toBe("k\na\nb\n");
});
