// HDFS and YARN, for what only they show.

import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bash, folder, millrace, output, ROOT, read, until } from "../../../processes.ts";
import { oneStep } from "../../../projects.ts";
import { YARN as env } from "./environments.ts";

const HOME = `hdfs://127.0.0.1:19000/test-${process.pid}`;
const hadoop = (command) => output(bash(command, { env }));
const wasRunning = !(await millrace("cluster status")).failed;

test.skipIf(wasRunning)("a cluster that is down gets a plain message", async () => {
  const result = await millrace("run stocks/top-growth --runner hadoop", { env });
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("Cannot reach the cluster") });
});

describe("on the development cluster", () => {
  beforeAll(() => output(millrace("cluster start")));
  afterAll(async () => {
    await bash(`hadoop fs -rm -r -f ${HOME}`, { env });
    if (!wasRunning) await output(millrace("cluster stop"));
  });

  test("a job of two steps reads and writes HDFS in place, and leaves no scratch folder", async () => {
    const golden = join(ROOT, "test/golden/stocks");
    const [prices, result] = [`${HOME}/a b,[c] $d.csv`, `${HOME}/the [1] result`];
    await hadoop(`hadoop fs -put ${folder({ [basename(prices)]: read(golden, "prices.csv") })} ${HOME}`);
    const call = ["run", "stocks/similar-trends", "--prices", prices, "--companies", join(golden, "companies.csv")];
    const flags = [
      "--runner",
      "hadoop",
      "--split-size",
      "300",
      "--reducers",
      "2",
      "--scratch-dir",
      HOME,
      "--output-dir",
      result,
    ];
    const { exitCode, stderr } = await millrace([...call, ...flags], { env });
    expect(exitCode, stderr).toBe(0);
    expect(stderr.match(/job_\d+_\d+, application_\d+_\d+/g)).toHaveLength(2);
    expect(stderr).not.toContain("job_local");

    const expected = await output(millrace(call.with(3, join(golden, "prices.csv")).concat("--format", "tsv")));
    expect(await hadoop(`hadoop fs -cat '${HOME}/the*/part-*' | LC_ALL=C sort`)).toBe(expected.replace(/.*\n/, ""));
    expect(await hadoop(`hadoop fs -ls -C ${HOME}`)).toBe(`${prices}\n${result}\n`);

    expect(await millrace([...call, ...flags], { env })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("already exists"),
    });
    expect(await millrace([...call.with(3, `${HOME}/absent`), ...flags], { env })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("no such file"),
    });
  });

  test("an attempt that dies is tried again, on a Node that was shipped, with the same result and counts", async () => {
    const marker = join(folder(), "died");
    const map = `import { existsSync, writeFileSync } from "node:fs";
      await m.mapLines((line) => { m.count("lines"); m.print(line, 1); });
      if (!existsSync("${marker}")) { writeFileSync("${marker}", process.argv0); process.kill(process.pid, "SIGKILL"); }`;
    const cwd = folder({ ...oneStep({ map }), input: "a\nb\n" });
    const result = await millrace("run job --input input --runner hadoop --ship-node", { cwd, env });
    expect(result).toMatchObject({ stdout: "key,value\na,1\nb,1\n", stderr: expect.stringContaining("lines: 2\n") });
    expect(read(marker)).toMatch(/^\.\/\d+-node$/);
  });

  test("a failure shows the script's own error, from the task's log", async () => {
    const cwd = folder({
      ...oneStep({ map: 'await m.mapLines(() => { throw new Error("no such planet"); });' }),
      input: "Vulcan\n",
    });
    const result = await millrace("run job --input input --runner hadoop -D mapreduce.map.maxattempts=1", { cwd, env });
    expect(result).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/no such planet\n {2}at map.ts:3.*input:1: Vulcan/s),
    });
  });

  test("Ctrl-C kills the application", async () => {
    const cwd = folder({ ...oneStep({ map: "#!/bin/sh\nsleep 200\n" }), input: "a\n" });
    const running = millrace("run job --input input --runner hadoop", { cwd, env });
    let said = "";
    running.stderr.on("data", (chunk) => (said += chunk));
    await until(() => said.includes("application_"));
    running.kill("SIGINT");
    expect((await running).exitCode).toBe(130);
    expect(await hadoop(`yarn application -status ${/application_\w+/.exec(said)[0]}`)).toContain(
      "Final-State : KILLED",
    );
  });
});
