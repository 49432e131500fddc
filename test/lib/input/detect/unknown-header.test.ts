import { expect, test } from "vitest";
import { looksLikeHeader } from "../../../../lib/input/detect/unknown-header.ts";
import { folder, millrace, output } from "../../../processes.ts";
import { oneStep } from "../../../projects.ts";

test.each([
  ["who,paid;ann,3;bo,4", true],
  [",when;0,2024-01-05", true],
  ["first_name,city;Ann,Oslo;Bo,Lima", false],
  ["ann,3;bo,4", false],
  ["ann,NA;bo,4", false],
  ["ann,;bo,4", false],
  ["Ann,Oslo;Bo,Lima", false],
  ["user,page;user,item", false],
  ["who,paid", false],
])("%s: %s", (rows, expected) => {
  expect(looksLikeHeader(rows.split(";").map((row) => row.split(",")))).toBe(expected);
});

test("a header that would pass for a row stops the job, and one that cannot is shown", async () => {
  const project = (kind) =>
    folder(
      oneStep({
        map: `await m.mapRows(m.table({ a: m.column.text, b: m.column.${kind} }), ({ a, b }) => m.print(a, b));`,
      }),
    );
  const input = "who,paid\nann,3\nbo,4\n";
  const cwd = project("text");
  expect(await millrace("run job --input -", { cwd, input })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/looks like a header.*: who,paid\n.*--columns a,b/),
  });
  expect(await output(millrace("run job --input - --columns a,b", { cwd, input }))).toContain("who,paid");
  expect((await millrace("run job --input -", { cwd: project("number"), input })).stderr).toMatch(
    /stdin:1: .*"paid".*looks like a header/s,
  );
});

test("a first row of text that is read as data is shown once, unless the user has said what it is", async () => {
  const files = {
    "in/1": "b,a\nelm,tall\n",
    "in/2": "Baum,Höhe\noak,low\n",
    "in/3": "Arbre,Taille\n",
    numbers: "elm,3\n",
  };
  const run = (flags, options = "{}") => {
    const map = `await m.mapRows(m.table({ a: m.column.text, b: m.column.text }, ${options}), ({ a, b }) => m.print(a, b));`;
    return millrace(`run job -q --input ${flags}`, { cwd: folder({ ...oneStep({ map }), ...files }) });
  };
  for (const flags of ["in", "in --split-size 8"]) {
    const { stdout, stderr } = await run(flags);
    expect(stdout).toContain("Baum,Höhe\n");
    expect(stderr.match(/first row is all text.*\n.*/g)).toEqual([expect.stringMatching(/\n {2}in\/2: Baum,Höhe$/)]);
  }
  for (const silent of [run("in/2 --columns a,b"), run("in/2", '{ header: "none" }'), run("numbers")])
    expect(await silent).toMatchObject({ exitCode: 0, stderr: "" });
});
