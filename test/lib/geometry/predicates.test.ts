import { expect, test } from "vitest";
import { stContains, stWithin } from "../../../lib/index.ts";

test("stContains and stWithin take strings, and refuse what they cannot read", () => {
  expect([stContains("1,1,0,0", "1,0.5"), stContains("1,0.5", "0,0,1,1"), stContains("0,0,1,1", "1.01,0")]).toEqual([
    true,
    true,
    false,
  ]);
  expect([stWithin("0.1,0", "0.4,0", 0.3), stWithin("0.1,0", "0.4,0", "0.2999999999999")]).toEqual([true, false]);
  expect(() => stContains("0,0,1", "1,")).toThrow(/takes a rectangle/);
  expect(() => stWithin("0,0", "1,1", -1)).toThrow(/0 or more/);
});
