import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../../dist/cli/run.mjs";
import { bash, folder, output, ROOT, read, sample, until } from "../../processes.ts";
import { jobFile, numberedLines } from "../../projects.ts";

const SLEEPS = '[{ map: { command: ["sh", "-c", "echo $$ > $TMPDIR/../../pid; exec sleep 100"] } }]';

function project(files) {
  const cwd = folder({ "package.json": '{"type": "module"}', input: "a\n", ...files });
  for (const name of ["tmp", "node_modules"]) mkdirSync(join(cwd, name));
  symlinkSync(ROOT, join(cwd, "node_modules/millrace"));
  const flags = { input: join(cwd, "input"), tmpDir: join(cwd, "tmp") };
  return { cwd, flags, job: join(cwd, "jobs/job.ts"), left: () => readdirSync(flags.tmpDir) };
}

const hasStarted = (cwd) => until(() => readdirSync(cwd).includes("pid") && read(cwd, "pid") !== "");
const hasEnded = (cwd) => until(async () => !/^[RSD]/.test((await bash(`ps -o stat= -p ${read(cwd, "pid")}`)).stdout));

test("a built-in job gives typed rows, once", async () => {
  const { rows, steps } = await run("tables/group", {
    input: sample("tables/flights.csv"),
    by: ["origin"],
    count: true,
    splitSize: 200,
  });
  const all = [];
  for await (const row of rows) all.push(row);
  expect(all[0]).toEqual({ origin: "AMS", count: 7 });
  expect(steps).toMatchObject([{ linesIn: all.reduce((sum, { count }) => sum + count, 0), linesOut: all.length }]);
  expect(() => rows[Symbol.asyncIterator]()).toThrow("only once");
  await expect(run("tables/group", { "split-size": 1 })).rejects.toThrow("has no flag split-size");
});

test("a large result is whole, and no file or signal handler is left, however little is read", async () => {
  const map = '() => m.mapLines((line) => { m.count("seen"); m.print(line, "é".repeat(50)); })';
  const { job, flags, left } = project({
    "jobs/job.ts": jobFile(
      `[{ map: ${map} }, { map: () => m.mapLines((line) => { m.count("seen"); m.print(...line.split("\\t")); }) }]`,
    ),
    input: numberedLines(30_000, (i) => 1e5 + i),
  });
  const handlers = process.listenerCount("SIGINT");
  const { rows, counters, steps } = await run(job, flags);
  expect([left(), process.listenerCount("SIGINT"), counters, steps[1].counters]).toEqual([
    [],
    handlers,
    { seen: 60_000 },
    { seen: 30_000 },
  ]);
  let count = 0;
  for await (const { key, value } of rows) count += Number(key === `${1e5 + count}` && value === "é".repeat(50));
  expect(count).toBe(30_000);
});

test("an error carries its step, its stage and the script's words", async () => {
  const { job, flags, left } = project({ "jobs/job.ts": jobFile('[{}, { map() { throw new Error("no moon"); } }]') });
  await expect(run(job, flags)).rejects.toMatchObject({
    step: 2,
    stage: "jobs/job.ts 2:map",
    message: expect.stringContaining("no moon"),
  });
  expect(left()).toEqual([]);
});

test("an AbortSignal ends the tasks", async () => {
  const { cwd, job, flags, left } = project({ "jobs/job.ts": jobFile(SLEEPS) });
  const controller = new AbortController();
  const running = run(job, flags, { signal: controller.signal });
  await hasStarted(cwd);
  controller.abort(new Error("enough"));
  await expect(running).rejects.toThrow("enough");
  await hasEnded(cwd);
  expect(left()).toEqual([]);
});

test("a signal ends the program as it would have, after the run has cleaned up", async () => {
  const main =
    'import { run } from "millrace/run"; await run("job", { input: "input", tmpDir: "tmp" }).catch(() => console.log("went on"));';
  const { cwd, left } = project({ "jobs/job.ts": jobFile(SLEEPS), "main.js": main });
  const running = bash("exec node main.js", { cwd });
  await hasStarted(cwd);
  running.kill("SIGTERM");
  expect(await running).toMatchObject({ signal: "SIGTERM", stdout: "" });
  await hasEnded(cwd);
  expect(left()).toEqual([]);
});

test("a job object runs if tasks can load it again, or if it has no functions", async () => {
  const main = `import { job } from "millrace"; import { run } from "millrace/run"; import own from "./jobs/job.js";
    const first = (made) => run(made, { input: "input" }).then(async ({ rows }) => { for await (const row of rows) return row.key; }, (error) => error.message);
    console.log(await first(own), await first(job({ ...own, steps: [{ map: { command: ["sed", "s/a/b\\t/"] } }] })), await first(job({ ...own })));`;
  const { cwd } = project({
    "jobs/job.js": jobFile("[{ map: () => m.mapLines((line) => m.print(line, 1)) }]"),
    "main.js": main,
  });
  expect(await output(bash("node main.js", { cwd }))).toMatch(
    /^a b The job main has functions as stages, so it must be the default export/,
  );
});
