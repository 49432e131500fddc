// Golden cases on hadoop-streaming in local mode. A step takes seconds, so by default this runs one case for each
// shape of job. ALL_GOLDEN=1 runs them all.

import { join } from "node:path";
import { expect, test } from "vitest";
import { findGoldenCases, runGoldenCase } from "../../../../dist/cli/golden.mjs";
import { ROOT } from "../../../processes.ts";
import { LOCAL_MODE } from "./environments.ts";

Object.assign(process.env, LOCAL_MODE);

const SHAPES = [
  "stocks/similar-trends",
  "relational/join-full",
  "yelp/join",
  "yelp/table",
  "yelp/row-counts-empty",
  "yelp/distinct-users-empty",
  "yelp/review-length-saved",
  "spatial/distance-join",
];

const all = findGoldenCases(join(ROOT, "test/golden"));

test.concurrent.each(process.env.ALL_GOLDEN ? all.map(({ name }) => name) : SHAPES)("%s", async (name) => {
  const options = { runner: "hadoop", flags: ["--split-size", "150", "--reducers", "3"] };
  await expect(
    runGoldenCase(
      all.find((golden) => golden.name === name),
      options,
    ),
  ).resolves.toBe("passed");
});
