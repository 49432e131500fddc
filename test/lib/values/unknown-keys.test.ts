import { expect, test } from "vitest";
import { nearestKey } from "../../../lib/values/unknown-keys.ts";

const KNOWN = ["name", "map", "combine", "reduce", "files", "reducers", "keepsOrder", "partitionBy"];

test.each([
  ["mapper", "map"],
  ["mapper_final", "map"],
  ["reducer", "reduce"],
  ["numReducers", "reducers"],
  ["Reducers", "reducers"],
  ["keeps_order", "keepsOrder"],
  ["keepOrder", "keepsOrder"],
  ["partition", "partitionBy"],
  ["cobmine", "combine"],
  ["about", undefined],
  ["owner", undefined],
  ["id", undefined],
  ["comment", undefined],
])("%s is a near miss of %s", (key, meant) => {
  expect(nearestKey(key, KNOWN)).toBe(meant);
});
