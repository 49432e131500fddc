import { test } from "vitest";
import { groupCase } from "../../../tables.ts";

test.concurrent.each([
  [
    "markers among numbers",
    "g,x\np,nan\np,4\np,NONE\nq,#n/a\np,NaT\np,\\N\np,2\n",
    "--by g --count --mean x --max x",
    "g,count,mean_x,max_x\np,6,3.000000,4\nq,1,,\n",
  ],
  [
    "markers among names",
    "land\nDK\nNA\nNone\n\\N\n",
    "--max land --distinct land",
    "max_land,distinct_land\nNone,3\n",
  ],
  ["markers above the first number", `x\n${"NA\n".repeat(90)}5\n`, "--max x", "max_x\n5\n"],
  ["NA above the first other name", `x\n${"NA\n".repeat(90)}DK\n`, "--max x", "max_x\nNA\n"],
  ["one column as a key and as a number", "x\nNA\n2\n2\n", "--by x --sum x", "x,sum_x\n2,4\nNA,\n"],
  [
    "--missing",
    "g,x\n-,-1.0\na,-1\na,3\n",
    "--missing - --missing -1 --by g --count --min x",
    "g,count,min_x\n,1,\na,2,3\n",
  ],
  ["NaN in JSON", '{"x":NaN,"s":"NaN"}\n{"x":3}\n', "--count --sum x --max s", "count,sum_x,max_s\n2,3,\n"],
])("%s", groupCase);
