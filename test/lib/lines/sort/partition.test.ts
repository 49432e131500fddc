import { expect, test } from "vitest";
import { hashBytes, partOfHash, partOfLine } from "../../../../lib/lines/sort/partition.ts";

test("keys go to the parts that Hadoop 3.4.2 gives them", () => {
  const keys = ["a", "b", "c", "é", "hello", "mapreduce"];
  expect(keys.map((key) => partOfLine(Buffer.from(`${key}\tvalue`), 0, 99, 1, 3))).toEqual([1, 2, 0, 1, 1, 2]);
  expect(keys.map((key) => partOfHash(hashBytes(Buffer.from(key).toString("latin1"), 1), 3))).toEqual([
    2, 0, 1, 2, 2, 0,
  ]);
});
