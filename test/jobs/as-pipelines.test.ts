import { join } from "node:path";
import { expect, test } from "vitest";
import { millrace, output, rowsOf, sample } from "../processes.ts";

test.concurrent.each([
  ["stocks/top-growth", "--prices", "stocks/prices.csv"],
  ["sales/revenue", "--orders", "sales/orders.csv"],
  ["yelp/top-categories", "--businesses", "yelp/businesses.tsv"],
  ["relational/join", "--input", "relational/customers-and-orders.txt"],
])("%s gives the same bytes as a pipeline", async (name, flag, file) => {
  const run = (job) => output(millrace(["run", job, flag, sample(file)]));
  const builtIn = await run(name);
  expect(rowsOf(builtIn).length).toBeGreaterThan(5);
  expect(await run(join(import.meta.dirname, "as-pipelines", `${name.split("/")[1]}.ts`))).toBe(builtIn);
});
