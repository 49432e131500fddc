import { test } from "vitest";
import { groupCase } from "../../../tables.ts";

const filler = "plain,0\n".repeat(20_000);

test.concurrent.each([
  ["backslashes", 'g,x\n"5\\"",1\n"a\\", b\\\\",2\n', "--by g --sum x", 'g,sum_x\n"5""",1\n"a"", b\\",2\n'],
  ["Windows paths", 'g,x\n"C:\\tmp\\",1\n"D:\\",2\n', "--by g --sum x", "g,sum_x\nC:\\tmp\\,1\nD:\\,2\n"],
  ["backslashes beyond the head", `g,x\n${filler}"a \\"b\\" c",1\n`, "--sum x", /in:20002: .*--quote backslash/],
  ["that file with the flag", `g,x\n${filler}"a \\"b\\", c",1\n`, "--sum x --quote backslash", "sum_x\n1\n"],
  ["quotes that may join lines", 'g\tx\n"open\t1\n7"\t2\n', "--count", /--quote double or --quote none/],
  ["that file with the flag", 'g\tx\n"open\t1\n7"\t2\n', "--count --quote none", "count\n2\n"],
  ["a line break in TSV", 'g\tx\n"two\nlines"\t2\n', "--count", "count\n1\n"],
  ["Hive", '"p\x013\n"p\x01\\N\n'.repeat(20), "--columns g,x --by g --sum x", 'g,sum_x\n"""p",60\n'],
  ["two decimal commas in each row", "Prices, net\nx;y\n1,5;2,5\n3,5;4,5\n", "--sum y", "sum_y\n7\n"],
  ["one column with decimal commas", "x\n1,5\n2,25\n", "--sum x", "sum_x\n3.75\n"],
  ["semicolons inside cells", "g,tags\np,a;b\nq,c;d\n", "--max tags", "max_tags\nc;d\n"],
])("%s", groupCase);
