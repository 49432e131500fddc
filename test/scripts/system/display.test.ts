import { expect, test } from "vitest";
import { progressLine } from "../../../scripts/system/display.ts";

test("progress shows the rate and the time left", () => {
  expect(progressLine("map", 250e6, 1000e6, 25)).toBe("map ██████░░░░░░░░░░░░░░░░░░ 25%  10 MB/s  1:15 left");
});
