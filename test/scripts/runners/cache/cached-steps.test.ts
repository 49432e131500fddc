import { appendFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contents, folder, millrace, output, read } from "../../../processes.ts";
import { jobFile } from "../../../projects.ts";

const job = (first = "1", second = "line") =>
  `const shared = "x"; ${jobFile(`[
    { name: "first", map: () => m.mapRows(m.table({ n: m.column.number }), ({ n }) => { m.count("rows"); m.print(n + ${first}); }) },
    { map: () => m.mapLines((line) => m.print(${second}, shared)) },
  ]`)}`;

test("a step is skipped only while its code, flags, inputs and kept files are as they were", async () => {
  const cwd = folder({ "jobs/job.ts": job(), input: "n\n1\n2\n3?\n" });
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const run = async (flags = "") => {
    const { stdout, stderr } = await millrace(`run job --input input --keep kept${flags}`, { cwd });
    expect(stderr).toMatch(/input:4: column n.*rows: 2/s);
    return [stdout.replace(/.*\n/, ""), stderr.match(/^ {2}step.*/gm).map((line) => line.includes("skipped"))];
  };
  expect(await run()).toEqual(["2,x\n3,x\n", [false, false]]);
  expect(contents(cwd, "kept/step-1")["part-00000"]).toBe("2\n3\n");
  expect(await run()).toEqual(["2,x\n3,x\n", [true, true]]);

  write("jobs/job.ts", job("1", "line + 0"));
  expect(await run()).toEqual(["20,x\n30,x\n", [true, false]]);
  write("jobs/job.ts", job("2", "line + 0"));
  expect(await run()).toEqual(["30,x\n40,x\n", [false, false]]);
  write("jobs/job.ts", job("2", "line + 0").replace('"x"', '"y"'));
  expect(await run()).toEqual(["30,y\n40,y\n", [false, false]]);

  const { atime, mtime } = statSync(join(cwd, "input"));
  write("input", "n\n5\n6\n3?\n");
  utimesSync(join(cwd, "input"), atime, mtime);
  expect(await run()).toEqual(["70,y\n80,y\n", [false, false]]);
  appendFileSync(join(cwd, "kept/step-2/part-00000"), "9\t9\n");
  expect(await run()).toEqual(["70,y\n80,y\n", [true, false]]);
  rmSync(join(cwd, "kept/step-1/_SUCCESS"));
  expect(await run()).toEqual(["70,y\n80,y\n", [false, false]]);
  expect(await run(" --missing 9")).toEqual(["70,y\n80,y\n", [false, false]]);
  await run(" --missing 9 --rejects bad");
  expect(read(cwd, "bad")).toContain("3?");
});

test("a pipe is never taken to be unchanged", async () => {
  const cwd = folder({ "jobs/job.ts": job() });
  for (const n of [1, 2])
    expect(await output(millrace("run job --input - --keep kept", { cwd, input: `${n}\n` }))).toBe(
      `key,value\n${n + 1},x\n`,
    );
});

test("--until takes a step's name or number, and --keep leaves a stranger's files alone", async () => {
  const cwd = folder({ "jobs/job.ts": job(), input: "2\n1\n", "kept/step-1/notes.txt": "mine" });
  expect(await output(millrace("run job --input input --until first", { cwd }))).toBe("2\n3\n");
  expect(await output(millrace("run job --input input --until 2", { cwd }))).toBe("2\tx\n3\tx\n");
  expect((await millrace("run job --input input --until 3", { cwd })).stderr).toContain("Its steps are 1 (first), 2.");
  expect((await millrace("run job --input input --keep kept", { cwd })).stderr).toContain("holds notes.txt");
});
