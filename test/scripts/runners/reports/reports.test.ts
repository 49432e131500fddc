import { expect, test } from "vitest";
import { folder, millrace, read, rowsOf } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";

// Below the title and the header, and with one row of two lines, row i > 0 is on line i + 4.
const row = (i) => (i === 0 ? '0,0,"two\nlines"' : i % 10 === 0 ? `${i},oops,` : i === 7 ? "7,NULL," : `${i},0,`);
const cwd = folder({ points: `A title\nx,y,note\n${numberedLines(100, row)}` });
const CALL = "run spatial/range --points points --rect 0,0,100,0 --count";

test.each(["64m", "150"])("bad rows have the user's own line numbers, in splits of %s", async (size) => {
  const { stdout, stderr } = await millrace(`${CALL} --split-size ${size} --rejects rejects-${size}`, { cwd });
  expect(stdout).toBe("count\n90\n");
  expect(stderr).toMatch(/Skipped 9 bad rows.*\n {2}points:14: column y: "oops": not a number\n {2}points:24:/);
  expect(stderr).toContain("Left out 1 row with a missing y.");
  const expected = [10, 20, 30, 40, 50, 60, 70, 80, 90].map((i) => [
    "points",
    String(i + 4),
    "y",
    "not a number",
    row(i),
  ]);
  expect(rowsOf(read(cwd, `rejects-${size}`))).toEqual(expected);
});

test("--strict stops at the first, whichever split meets one sooner", async () => {
  const result = await millrace(`${CALL} --split-size 150 --strict`, { cwd });
  expect(result).toMatchObject({
    exitCode: 1,
    stdout: "",
    stderr: expect.stringContaining('points:14: column y: "oops"'),
  });
});

test("an input that two steps read is reported once", async () => {
  const { stderr } = await millrace("run spatial/range-join --points points --rects - --count", {
    cwd,
    input: "0,0,1,1\n",
  });
  expect(stderr).toMatch(/Skipped 9 bad rows.*Left out 1 row .*read 101 rows/s);
});
