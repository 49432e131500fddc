import { expect, test } from "vitest";
import { folder, millrace } from "../../../processes.ts";
import { awk, numberedLines, oneStep } from "../../../projects.ts";

const input = numberedLines(40, (i) => `${"abcde"[i % 5]}\t${i * i}`);
const copy = awk("{ print }");
const byKey = (value) =>
  awk(
    `$1 != key && NR > 1 { print key, ${value}; sum = n = 0 } { key = $1; sum += $2; n++ } END { print key, ${value} }`,
  );
const check = (scripts, step) =>
  millrace("check job --input input", { cwd: folder({ ...oneStep(scripts, undefined, step), input }) });
const topTwo = "#!/bin/sh\nsort -k2,2nr | sed -n 1,2p\n";

test.concurrent.each([
  ["a mapper that drops each split's first line", { map: awk("NR > 1"), reduce: byKey("sum") }, "2 splits"],
  [
    "a combiner that averages averages",
    { map: copy, combine: byKey("sum / n"), reduce: byKey("sum / n") },
    "splits and 1 combiner pass",
  ],
  [
    "a combiner that changes keys",
    { map: copy, combine: awk('{ print $1 "x", $2 }'), reduce: byKey("sum") },
    "1 combiner pass",
  ],
  ["a top-N for each reducer", { map: copy, reduce: topTwo }, "2 reducers"],
])("catches %s", async (_, scripts, variation) => {
  const { exitCode, stdout } = await check(scripts);
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(new RegExp(`DIFFERS .*${variation}, in step 1: .*\n {2}First difference at row \\d+:`));
});

test.concurrent("passes a job that is right", async () => {
  expect(await check({ map: copy, reduce: topTwo }, "reducers: 1")).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/^(same .*\n){6}$/),
  });
});

test.concurrent("fails a job with more counters than Hadoop allows", async () => {
  expect(
    await check({
      map: awk('{ print; for (i = 0; i < 130; i++) print "reporter:counter:g," i ",1" > "/dev/stderr" }'),
    }),
  ).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("TOO MANY counters in step 1"),
  });
});

test.concurrent("forces on ten rows what a job would meet on ten million", async () => {
  // Asking an accumulator whether its key is new works only while keys are few.
  const map = `const of = m.emitter(m.totals([m.field.text], { n: m.Count }));
    await m.mapLines((line) => { const { n } = of(line[0]); if (n.value === 0) n.add(1); });`;
  const reduce = "await m.reduce(m.totals([m.field.text], { n: m.Count }), ([key], { n }) => m.print(key, n.value));";
  const { exitCode, stdout } = await check({ map, reduce });
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/same +plain.*\nDIFFERS +forced/);
});

test.concurrent("finds a reducer that fails on no input, of which `run` only warns", async () => {
  const scripts = { map: awk('{ print "a", $2 }'), reduce: "#!/bin/sh\ngrep a\n" };
  const cwd = folder({ ...oneStep(scripts), input });
  expect(await millrace("run job --input input --reducers 2", { cwd })).toMatchObject({
    exitCode: 0,
    stderr: expect.stringMatching(/reduce exited with code 1 on no input\n.*Hadoop starts a reducer/),
  });
  expect(await check(scripts)).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("DIFFERS  a reducer with no input"),
  });
});

test.concurrent.each(['"$(dirname "$0")"/helper', "./helper"])(
  "finds a stage that needs the unshipped %s",
  async (helper) => {
    const cwd = folder({ ...oneStep({ map: `#!/bin/sh\n. ${helper}\n` }), helper: "cat\n", input });
    expect(await millrace("check job --input input", { cwd })).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(/DIFFERS {2}only the files that are shipped.*helper/s),
    });
  },
);

test.concurrent("names only causes that the job can have", async () => {
  const { stdout } = await check({ map: awk("NR > 1") });
  expect(stdout).toContain("A mapper may depend on where its split begins");
  expect(stdout).not.toMatch(/accumulator|combiner|merging|fast path/i);
});
