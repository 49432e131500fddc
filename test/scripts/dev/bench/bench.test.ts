import { expect, test } from "vitest";
import { bash, output, ROOT } from "../../../processes.ts";

test("the benchmark's jobs agree with its queries, at a small size", async () => {
  const table = await output(bash("npx tsx scripts/dev/bench/bench.ts --size 0.002 --runs 1", { cwd: ROOT }));
  expect(table.match(/^\| \w+\/[^|]+(\| [\d.]+ ){3}/gm)).toHaveLength(42);
});
