import { test } from "vitest";
import { expectEveryWay, groupCase } from "../../../tables.ts";

const filler = '{"_id":"m"}\n'.repeat(15_000);

test.concurrent.each([
  ["numbers are never judged", '{"x":1.250}\n{"x":2.500}\n', "--max x --decimal ,", "max_x\n2.5\n"],
  [
    "long numbers",
    '{"x":9007199254740993}\n{"x":2}\n',
    "--sum x --max x",
    "sum_x,max_x\n9007199254740995,9007199254740993\n",
  ],
  ["a path, and a field of that name", '{"u":{"n":1}}\n{"u.n":20,"u":{"n":2}}\n', "--sum u.n", "sum_u.n\n21\n"],
  [
    "a late field beside one nearly like it",
    `${filler}{"_id":"m","id":"z"}\n`,
    "--by id --count",
    "id,count\n,15000\nz,1\n",
  ],
  ["an array", '[{"g":"],\\"[","x":1},\n  {"g": "q",\n "x": 2}]', "--by g --sum x", 'g,sum_x\n"],""[",1\nq,2\n'],
  ["an array that is cut off", '[{"x":1},{"x":2}', "--sum x", /cut off/],
])("%s", groupCase);

test("a join passes values on with every digit, at any depth, and keeps a late field", () => {
  const deep = `${"[".repeat(20_000)}${"]".repeat(20_000)}`;
  const left = `${filler}{"_id":"k","v":{"ids": [12345678901234567891, 1e999], "s":"\\u00e9"},"d":${deep}}\n`;
  const expected = `_id,v,d,w\nk,"{""ids"":[12345678901234567891,1e999],""s"":""é""}",${deep},1\n`;
  return expectEveryWay({ left, right: "_id,w\nk,1\n" }, "tables/join --left left --right right --on _id", expected);
});
