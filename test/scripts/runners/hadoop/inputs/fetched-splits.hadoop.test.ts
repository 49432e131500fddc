import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, millrace, read } from "../../../../processes.ts";
import { numberedLines } from "../../../../projects.ts";
import { LOCAL_MODE } from "../environments.ts";

const rows = (count, note = (_) => "x") => numberedLines(count, (i) => `k${i % 7},${i},${note(i)}`);

test.each([
  [
    "a byte-order mark, CRLF and a bad row",
    `\ufeffk,v,note\n${rows(20_000)}k1,many,x\n${rows(9)}`.replaceAll("\n", "\r\n"),
  ],
  [
    "a line across two cuts, and no LF at its end",
    `k,v,note\n${rows(16_000, (i) => (i === 15_000 ? "y".repeat(250_000) : "x"))}k1,1,x`,
  ],
  ["a quoted cell of many lines at a cut", `k,v,note\n${rows(14_000)}k1,1,"${"k2,5,x\n".repeat(20_000)}"\n${rows(9)}`],
])("splits that tasks fetch give the local result, of a file with %s", async (_, text) => {
  const cwd = folder({ in: text, log: "" });
  const call = "run tables/group --by k --count --sum v -q --split-size 100k --input";
  const said = ({ stdout, stderr, exitCode }) => ({ stdout, exitCode, places: stderr.match(/in:\d+/g) });
  const expected = said(await millrace(`${call} in`, { cwd }));
  expect(expected).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/(k\d,\d+,\d+\n){7}/) });
  const env = { ...LOCAL_MODE, MILLRACE_FAST_PATHS: "fetchedSplits=forced", MILLRACE_FAST_PATHS_LOG: join(cwd, "log") };
  for (const input of [`file://${cwd}/in`, ...(text.includes("many") ? ["in"] : [])])
    expect(said(await millrace(`${call} ${input} --runner hadoop`, { cwd, env }))).toEqual(expected);
  expect(read(cwd, "log")).toContain("fetchedSplits");
});
