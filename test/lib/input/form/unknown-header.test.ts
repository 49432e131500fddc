import { expect, test } from "vitest";
import { looksLikeHeader } from "../../../../lib/input/form/unknown-header.ts";
import { folder, millrace, output } from "../../../processes.ts";
import { oneStep } from "../../../projects.ts";

test.each([
  ["who,paid;ann,3;bo,4", true],
  [",when;0,2024-01-05", true],
  ["first_name,city;Ann,Oslo;Bo,Lima", true],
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
