import { expect, test } from "vitest";
import { parseListing } from "../../../../../scripts/runners/hadoop/client/listing.ts";

test.each([
  ["-rw-r--r--   3 ann staff       1200 2024-05-01 09:30 hdfs://nn/d/a b.csv", "a b.csv", false, 1200],
  ["drwxrwxrwt+  - ann Domain Users   0 2024-05-01 09:30 hdfs://nn/d/7 2024", "7 2024", true, 0],
  ["-rw-rw-rw-   1                    5 2024-05-01 09:30 s3a://bucket/key", "key", false, 5],
  [
    "-rw-r--r--   1 ann staff          5 ٢٠٢٤-٠٥-٠١ ٠٩:٣٠ file:///d/x 9 2020-01-01 00:00 y",
    "x 9 2020-01-01 00:00 y",
    false,
    5,
  ],
])("%s", (line, name, isFolder, size) => {
  expect(parseListing(`Found 1 items\n${line}\n`, "d")).toMatchObject([{ name, isFolder, size }]);
});

test("a line that is not understood is never taken for no file", () => {
  expect(() => parseListing("Found 1 items\n-rw-r--r-- 1 ann staff 5 May 1 file:///d/x\n", "d")).toThrow(
    /Cannot understand.*May 1/,
  );
});
