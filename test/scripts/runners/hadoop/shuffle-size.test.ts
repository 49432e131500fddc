import { expect, test } from "vitest";
import { extrapolated } from "../../../../scripts/runners/hadoop/shuffle-size.ts";

test.each([
  ["rows that pass on grow with the input", 100, 800, 6400],
  ["totals of a few keys do not", 800, 800, 800],
  ["a vocabulary lies between", 400, 800, 1600],
])("%s", (_, ofAnEighth, ofTheSample, ofEightSamples) => {
  expect(extrapolated(ofAnEighth, ofTheSample, 8)).toBeCloseTo(ofEightSamples);
});
