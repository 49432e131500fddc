import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bash, folder, millrace, output, ROOT, read } from "../../../processes.ts";
import { API, awk, jobFile, oneStep } from "../../../projects.ts";
import { LOCAL_MODE as env } from "./environments.ts";

const TWO_STEPS = `${API}const counts = m.totals([m.field.text], { n: m.Count });
const named = m.records([m.field.text], { n: m.field.number });
export default m.job({
  about: "Lines in each file", inputs: { input: { about: "text" } }, params: { note: m.param.text({ about: "", default: "-" }) },
  steps: [
    {
      async map() { const of = m.emitter(counts); await m.mapLines(() => of(m.inputFile()).n.add()); },
      async reduce() { const emit = m.emitter(named); await m.reduce(counts, (key, { n }) => emit(key, { n: n.value })); },
    },
    { async reduce({ params }) { await m.reduce(named, ([file], [{ n }]) => m.print(file + params.note, n)); } },
  ],
  output: { columns: { file: "text", lines: "number" } },
});`;
const FILES = { "jobs/job.ts": TWO_STEPS, "in/a b": "1\n2\n", "in/c": "3\n" };
const RESULT = "file,lines\nin/a b-,2\nin/c-,1\n";

describe.concurrent("a user's job on Hadoop", () => {
  test.each(["kept", "file://CWD/kept"])("in one file, with --keep %s, skips only what is unchanged", async (dir) => {
    const cwd = folder(FILES);
    const run = async () => {
      const { stdout, stderr } = await millrace(
        `run job --input in --runner hadoop --keep ${dir.replace("CWD", cwd)}`,
        { cwd, env },
      );
      return [stdout, stderr.match(/job_local/g)?.length ?? 0];
    };
    expect(await run()).toEqual([RESULT, 2]);
    expect(await run()).toEqual([RESULT, 0]);
    writeFileSync(join(cwd, "in/c"), "3\n4\n5\n");
    expect(await run()).toEqual([RESULT.replace("1\n", "3\n"), 2]);
  });

  test("a plain mapper is told its own file's name, also where small files share a task", async () => {
    const names = ["a b", "c", "d", "e", "f", "g"];
    const cwd = folder({
      ...oneStep({ map: awk('{ print ENVIRON["mapreduce_map_input_file"], $0 }') }),
      ...Object.fromEntries(names.map((name) => [`in/${name}`, `${name}\n`])),
    });
    expect(await output(millrace("run job --input in --runner hadoop", { cwd, env }))).toBe(
      `key,value\n${names.map((name) => `file:${cwd}/in/${name},${name}\n`).join("")}`,
    );
  });

  test("keepsOrder keeps the order of the steps that feed it", async () => {
    const copy = "map: () => m.mapLines((line) => m.print(line))";
    const steps = `[{ name: "sorted", reduce: { command: ["sort", "-r"] } }, { name: "copied", map: [{ from: "input", ${copy} }] },
      { keepsOrder: true, map: [{ from: "copied", ${copy} }, { from: "sorted", ${copy} }] }]`;
    const cwd = folder({ "jobs/job.ts": jobFile(steps, { line: "text" }), "in/1": "d\n", "in/2": "b\nf\na\ne\nc\n" });
    const call = "run job --input in --split-size 6 --reducers 3 --runner";
    for (const runner of ["local", "hadoop"])
      expect((await output(millrace(`${call} ${runner}`, { cwd, env }))).replaceAll("\n", "")).toBe("linedbfaecfedcba");
  });

  test("a failure shows the cause above a long stack, and a reporter line that does not parse", async () => {
    const map =
      "#!/bin/sh\ncat; { echo oops; seq 99 | sed 's/^/  at /'; echo reporter:counter:a,b,1gone; } >&2; exit 1\n";
    const { stderr } = await millrace("run job --input in --runner hadoop", {
      cwd: folder({ ...oneStep({ map }), in: "a\n" }),
      env,
    });
    expect(stderr).toMatch(/oops\n.*\(61 lines cut\).*1gone/s);
  });

  test("two different channels may not meet", async () => {
    const steps = `[{
      async map() { const of = m.emitter(m.totals([m.field.text], { n: m.Max })); await m.mapLines((line) => of(line).n.add(7)); },
      async reduce() { await m.reduce(m.totals([m.field.text], { n: m.Count }), ([key], { n }) => m.print(key, n.value)); },
    }]`;
    const cwd = folder({ "jobs/job.ts": jobFile(steps), input: "a\n" });
    expect(await millrace("run job --input input --runner hadoop", { cwd, env })).toMatchObject({
      exitCode: 1,
      stdout: "",
      stderr: expect.stringMatching(/Max.*Count|Count.*Max/s),
    });
  });

  test("its build is submitted without its source", async () => {
    const cwd = folder(FILES);
    await output(millrace("build job built", { cwd }));
    rmSync(join(cwd, "jobs"), { recursive: true });
    expect(await output(bash("built/submit.sh --input in --note '!'", { cwd, env }))).toBe(RESULT.replaceAll("-", "!"));
  });

  test("so is a ready-made job's", async () => {
    const [cwd, prices] = [folder(), join(ROOT, "test/golden/stocks/prices.csv")];
    await output(millrace("build stocks/top-growth built", { cwd }));
    expect(read(cwd, "built/submit.sh")).not.toContain(ROOT);
    expect(await output(bash(`built/submit.sh --prices ${prices}`, { cwd, env }))).toBe(
      await output(millrace(`run stocks/top-growth --prices ${prices}`)),
    );
  });
});
