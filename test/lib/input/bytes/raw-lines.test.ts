import fc from "fast-check";
import { expect, test } from "vitest";
import { eachRawLine } from "../../../../lib/input/bytes/raw-lines.ts";
import { iterableSource } from "../../../../lib/input/bytes/source.ts";

const chunks = fc.array(fc.string({ unit: fc.constantFrom(..."ab\r\n"), maxLength: 4 }), { maxLength: 8 });

test.each([
  [undefined, "\r\n|\r|\n"],
  ["aab", "aab"],
  ["\n\n", "\n\n"],
])("lines and their sizes do not depend on the reads, with the delimiter %j", (delimiter, pattern) =>
  fc.assert(
    fc.asyncProperty(chunks, async (texts) => {
      const lines = [];
      const source = iterableSource(
        (async function* () {
          yield* texts.map((text) => Buffer.from(text));
        })(),
      );
      await eachRawLine(source, (line, size) => lines.push([line, size]), delimiter);
      const matches = [...texts.join("").matchAll(new RegExp(`(.*?)(?:${pattern}|$)`, "gs"))];
      expect(lines).toEqual(matches.filter(([all]) => all !== "").map(([all, line]) => [line, all.length]));
    }),
    { seed: 1, numRuns: 500 },
  ),
);
