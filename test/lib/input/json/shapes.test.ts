import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJsonObject } from "../../../../lib/input/json/objects.ts";
import { Shapes } from "../../../../lib/input/json/shapes.ts";
import { expectEveryWay } from "../../../tables.ts";

const objects = fc.dictionary(fc.constantFrom("a", "b", "a.b", 'q"'), fc.jsonValue({ maxDepth: 2 }));
const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom("", '"', "\\", ",", "}", "0", "e", ".", " ", "\x01")));

test("a line matches only if JSON.parse takes it, and then has the same value", () => {
  let matched = 0;
  const lines = fc.array(fc.tuple(objects, fc.boolean(), damage), { minLength: 1, maxLength: 30 });
  const holds = fc.property(lines, (all) => {
    const shapes = new Shapes((line, placeOf) => (Object.hasOwn(JSON.parse(line), "a") ? placeOf(["a"]) : undefined));
    for (const [object, isSpaced, harm] of all) {
      const sound = JSON.stringify(object, null, isSpaced ? 1 : 0).replaceAll("\n", "");
      const at = harm ? harm[0] % sound.length : 0;
      const line = harm ? sound.slice(0, at) + harm[1] + sound.slice(at + 1) : sound;
      const bytes = Buffer.from(`${line}\n        `);
      const place = shapes.match(bytes, new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length - 9);
      if (place === undefined) continue;
      matched++;
      expect(JSON.parse(bytes.toString("utf8", shapes.bounds[2 * place], shapes.bounds[2 * place + 1]))).toEqual(
        JSON.parse(line).a,
      );
    }
  });
  fc.assert(holds, { seed: 25, numRuns: 400 });
  expect(matched).toBeGreaterThan(300);
});

test("Python's words are read, and no others", () => {
  expect(parseJsonObject('{"a":NaN,"b":[-Infinity,Infinity],"c":"NaN"}')).toEqual({
    a: null,
    b: [-Infinity, Infinity],
    c: "NaN",
  });
  for (const word of ["Infinity1", "1Infinity", "-NaN", "nan"])
    expect(parseJsonObject(`{"a":${word}}`)).toBeUndefined();
});

test("objects with nothing between them are rows, beyond the head too", () =>
  expectEveryWay(
    { in: '{"k":"}{","v":1}'.repeat(20_000) },
    "tables/group --input in --by k --sum v",
    "k,sum_v\n}{,20000\n",
  ));
