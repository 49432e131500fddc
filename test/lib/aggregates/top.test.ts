import fc from "fast-check";
import { expect, test } from "vitest";
import { Top } from "../../../lib/index.ts";

fc.configureGlobal({ seed: 2, numRuns: 1000 });

test("Top keeps what sorting everything would", () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { size: "medium" }), fc.nat(6), (items, size) => {
      const top = new Top(size, (a, b) => a - b);
      for (const item of items) top.add(item);
      expect(top.sorted()).toEqual(items.toSorted((a, b) => a - b).slice(0, size));
    }),
  );
});
