import { test } from "vitest";
import { expectEveryWay } from "../../../tables.ts";

test("a join keeps unnamed columns, a later file's own, and names that look like flags", () =>
  expectEveryWay(
    { "l/1.csv": ",k,--help,\n0,a,x,\n", "l/2.csv": "K,--env-file\nb,y\n", r: "k,w\na,1\nb,2\n" },
    "tables/join --left l --right r --on k",
    "column_1,k,--help,--env-file,w\n0,a,x,,1\n,b,,y,2\n",
  ));

test("a late value in a column that seemed unused stops a join", () =>
  expectEveryWay(
    { l: `k,\n${"a,\n".repeat(60_000)}a,late\n`, r: "k\na\n" },
    "tables/join --left l --right r --on k",
    /column 2 has no name/,
  ));

test("a field that one file lacks is not taken from one nearly like it", () =>
  expectEveryWay(
    { "in/1": '{"id":"a","_id":"x"}\n', "in/2": '{"_id":"y"}\n' },
    "tables/group --input in --by id --count",
    "id,count\n,1\na,1\n",
  ));
