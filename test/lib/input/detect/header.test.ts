import { expect, test } from "vitest";
import { millrace } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";
import { groupCase } from "../../../tables.ts";

test.concurrent.each([
  [
    "R's row names",
    '"g" "x"\n"Fiat" "p" 1\n"Volvo" "p" 2\n',
    "--by g --sum x --max column_1",
    "g,sum_x,max_column_1\np,3,Volvo\n",
  ],
  ["a title that is one cell short", "Sales,north\ng,x,y\np,1,2\n", "--by g --count", "g,count\np,1\n"],
  ["a label and its date", "Exported,2024-01-31\ng,x\np,1\n", "--count", "count\n1\n"],
  [
    "more comments than the head holds",
    `${'# it is 5" wide, or more\n'.repeat(9000)}g,x\np,1\n`,
    "--count --sum x",
    "count,sum_x\n1,1\n",
  ],
  ["NumPy's header", "# made today\n# x,y\n1,2\n3,4\n", "--sum x", "sum_# x\n4\n"],
  ["rows that begin with #", "#tag,n\n#a,1\n#b,2\n", "--count --sum n", "count,sum_n\n2,3\n"],
  ["the same name twice", "x,x,x_2\n1,2,3\n", "--sum x --sum x_3 --sum x_2", "sum_x,sum_x_3,sum_x_2\n1,2,3\n"],
  [
    "a header above 128 kB",
    `${numberedLines(9000, (i) => `a long column name ${i}`).replaceAll("\n", ",")}x\n${"1,".repeat(9000)}7\n`,
    "--sum x",
    "sum_x\n7\n",
  ],
  ["--columns, with a name among the cells", "g,1\np,2\n", "--columns g,x --sum x", "sum_x\n3\n"],
])("%s", groupCase);

test("lines that are taken for a title are mentioned", async () => {
  const { stderr } = await millrace("run tables/group --input - --count -q", { input: "Report\ng,x\np,1\n" });
  expect(stderr).toMatch(/passed over as its title.*\n`millrace inspect/);
});

const SHORT = `day,riders,remark\n${"d1,10,\n".repeat(15)}${"d2,10\n".repeat(85)}`;

test.concurrent.each([
  ["a name that begins as a comment does", "% share,region\n30,north\n45,south\n", "--count --strict", "count\n2\n"],
  [
    "comments between the rows",
    "site,temp\n# batch\na,1\nb,2\n# batch\nc,4\nd,0\n# end\n",
    "--sum temp",
    "sum_temp\n7\n",
  ],
  [
    "comments at the top, under --columns",
    "#by me, today, here\n# a,b\n#note\nx,1\n",
    "--columns k,v --count --strict",
    "count\n1\n",
  ],
  ["short rows are blamed", SHORT, "--sum riders", /2 cells where 3 are expected.*--ragged/s],
  ["and read with --ragged", SHORT, "--sum riders --count --ragged", "count,sum_riders\n100,1000\n"],
  ["names on another line", "north,south\nk,v\n1,2\n", "--sum v", /1: north,south\n.*2: k,v\n.*--header-line 2/],
  ["which --header-line settles", "north,south\nk,v\n1,2\n", "--sum v --header-line 2", "sum_v\n2\n"],
])("%s", groupCase);

test.concurrent.each([
  ["Sales\n\nfor 2024\nk,v\na,1\n", /Lines 1 to 3 of a file/],
  ['k,v\na,1\n,\n"",""\n\n', /Passed over 2 rows whose cells are all empty/],
  ['v\n1\n""\n', /Passed over 1 row whose/],
])("what is passed over in %j is said", async (input, said) => {
  expect(await millrace("run tables/group --input - --sum v", { input })).toMatchObject({
    stdout: "sum_v\n1\n",
    stderr: expect.stringMatching(said),
  });
});
