import { expect, test } from "vitest";
import { millrace } from "../../../processes.ts";
import { groupCase } from "../../../tables.ts";

const edges = "from,to,2024\nfrom,to,1\nfrom,to,2024\nto,b,2\n";

test.concurrent.each([
  ["a count", edges, "--count --strict", "count\n2\n"],
  ["a column whose name is a number", edges, "--sum 2024 --strict", "sum_2024\n3\n"],
])("only a true repeat is passed over, for %s", groupCase);

test("a repeat is counted", async () => {
  const { stderr } = await millrace("run tables/group --input - --count -q", { input: edges });
  expect(stderr).toBe("Passed over 1 repeated header.\n");
});
