import { expect, test } from "vitest";
import { bash, CLI, folder, millrace, output, read } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";

const input = 'name,n\n=1+1,-2\n"Zoë\x1b[2J",3\n';
const CALL = "run tables/group --input - --by name --sum n";

test.each([
  ["csv", "name,sum_n\n=1+1,-2\nZoë\x1b[2J,3\n"],
  ["tsv", "name\tsum_n\n=1+1\t-2\nZoë\x1b[2J\t3\n"],
  ["jsonl", '{"name":"=1+1","sum_n":-2}\n{"name":"Zoë\\u001b[2J","sum_n":3}\n'],
  ["excel", "\uFEFFname,sum_n\r\n'=1+1,-2\r\nZoë\x1b[2J,3\r\n"],
  ["table", "name        sum_n\n──────────  ─────\n=1+1           -2\nZoë\\x1b[2J      3\n"],
])("--format %s", async (format, expected) => {
  const cwd = folder();
  await output(millrace(`${CALL} --format ${format} -o out`, { input, cwd }));
  expect(read(cwd, "out")).toBe(expected);
});

test("plain CSV in a file warns of a cell that a spreadsheet would run", async () => {
  expect((await millrace(`${CALL} -o out.csv`, { input, cwd: folder() })).stderr).toMatch(
    /1 cell .* formula.*--format excel/,
  );
});

test("`| head` ends a run quietly", async () => {
  const cwd = folder({ points: numberedLines(100_000, (i) => `${i},0`) });
  const result = await bash(`node ${CLI} run spatial/range --points points --rect 0,0,1e9,0 | head -1`, { cwd });
  expect(result).toMatchObject({ exitCode: 0, stdout: "x,y\n", stderr: "" });
});

test("the warning covers the header and columns of numbers", async () => {
  const call = "run tables/join --left - --right right --on k -o out.csv";
  const cwd = folder({ right: "k,@b\n1,-2.5\n" });
  expect((await millrace(call, { input: "k,a\n1,+x\n", cwd })).stderr).toContain("2 cells");
  expect(
    (await millrace("run tables/group --input - --max a -o out.csv", { input: "a\n=A1\n", cwd })).stderr,
  ).toContain("1 cell ");
});
