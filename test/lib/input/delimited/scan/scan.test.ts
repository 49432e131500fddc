import fc from "fast-check";
import { expect, test } from "vitest";
import {
  DATA_AT,
  LINES_AT,
  MARKS_AT,
  plainArena,
  SPECIALS_AT,
  simdArena,
} from "../../../../../lib/input/delimited/scan/arena.ts";

fc.configureGlobal({ seed: 3, numRuns: 400 });

test("the SIMD scan finds what the plain one does", () => {
  const arenas = [simdArena(), plainArena()];
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(",", "\n", "\r", '"', "a", "bcdefghij", "é"), size: "medium" }),
      (text) => {
        const [simd, plain] = arenas.map(({ bytes, kernels, marks, lines, specials }) => {
          const end = DATA_AT + bytes.write(text, DATA_AT);
          const count = kernels.scan(DATA_AT, end, 44, 34, MARKS_AT, LINES_AT, SPECIALS_AT);
          const found = [
            marks.slice(0, text.split(/[,\n]/).length),
            lines.slice(0, count),
            specials.slice(0, text.split(/["\r]/).length),
          ];
          return found.map((list) => [...list]);
        });
        expect(simd).toEqual(plain);
      },
    ),
  );
});
