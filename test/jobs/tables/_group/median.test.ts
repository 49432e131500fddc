import fc from "fast-check";
import { expect, test } from "vitest";
import { Numbers } from "../../../../jobs/tables/_group/numbers.ts";
import { bash, CLI, output } from "../../../processes.ts";
import { groupCase } from "../../../tables.ts";

test("numbers on disk give the one of each rank", () => {
  const values = fc.array(
    fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: -3, max: 3 })),
    { minLength: 5, maxLength: 30 },
  );
  fc.assert(
    fc.property(values, fc.nat(), (all, place) => {
      const numbers = new Numbers(4);
      for (const value of all) numbers.push(value);
      expect(numbers.at(place % all.length)).toBe(all.toSorted((a, b) => a - b)[place % all.length] + 0);
      numbers.close();
    }),
    { seed: 16, numRuns: 200 },
  );
});

test.concurrent.each([
  [
    "medians and deviations",
    "g,x\na,1\na,2\na,4\na,NA\nb,-0.000001\nb,0\nc,5\nd,\n",
    "--by g --stddev x --median x --distinct x",
    "g,distinct_x,median_x,stddev_x\na,4,2.000000,1.527525\nb,2,-0.000001,0.000001\nc,1,5.000000,\nd,0,,\n",
  ],
  [
    "values that share a double",
    "x\n9007199254740993\n9007199254740992\n9007199254740992.5\n9007199254740999\n",
    "--median x",
    "median_x\n9007199254740992.750000\n",
  ],
  ["no rows", "x\n", "--median x --stddev x", "median_x,stddev_x\n,\n"],
])("%s", groupCase);

test("one group of more values than the heap holds", async () => {
  const call = `{ echo x; seq 9000001; } | node ${CLI} run tables/group --input - --median x`;
  expect(await output(bash(call, { env: { NODE_OPTIONS: "--max-old-space-size=64" } }))).toBe(
    "median_x\n4500001.000000\n",
  );
});
