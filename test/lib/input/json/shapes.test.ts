import fc from "fast-check";
import { expect, test } from "vitest";
import { BOUNDS_AT, DATA_AT, SHAPE_AT, simdArena } from "../../../../lib/input/delimited/scan/arena.ts";
import { parseJsonObject } from "../../../../lib/input/json/objects.ts";
import { Shapes } from "../../../../lib/input/json/shapes.ts";
import { expectEveryWay } from "../../../tables.ts";

const objects = fc.dictionary(fc.constantFrom("a", "b", "a.b", 'q"'), fc.jsonValue({ maxDepth: 2 }));
const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom("", '"', "\\", ",", "}", "0", "e", ".", " ", "\x01")));

test("a line matches only if JSON.parse takes it, and then has the same value", () => {
  let matched = 0;
  const bounds = new Int32Array(100);
  const lines = fc.array(fc.tuple(objects, fc.boolean(), damage), { minLength: 1, maxLength: 30 });
  const holds = fc.property(lines, (all) => {
    const shapes = new Shapes((line, placeOf) => (Object.hasOwn(JSON.parse(line), "a") ? placeOf(["a"]) : undefined));
    for (const [object, isSpaced, harm] of all) {
      const sound = JSON.stringify(object, null, isSpaced ? 1 : 0).replaceAll("\n", "");
      const at = harm ? harm[0] % sound.length : 0;
      const line = harm ? sound.slice(0, at) + harm[1] + sound.slice(at + 1) : sound;
      const bytes = Buffer.from(`${line}\n        `);
      const place = shapes.match(bytes, new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length - 9, bounds);
      if (place === undefined) continue;
      matched++;
      expect(JSON.parse(bytes.toString("utf8", bounds[2 * place], bounds[2 * place + 1]))).toEqual(JSON.parse(line).a);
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

test("the kernel matches only what the plain version does, with the same bounds", () => {
  const { bytes, view, bounds, kernels } = simdArena();
  const pieces = ['{"a":', ',"a key of more than sixteen bytes":', "}", ""];
  bytes.set(
    Buffer.concat(pieces.flatMap((piece) => [Buffer.from(Int32Array.of(piece.length).buffer), Buffer.from(piece)])),
    SHAPE_AT,
  );
  const parts = [
    "-",
    "0",
    "7",
    "1234567890123456",
    ".",
    "e",
    '"',
    '"é x"',
    '"a string of more than sixteen bytes"',
    "\\",
    "\t",
    "true",
    "false",
    "null",
    "f",
    "alse",
  ];
  const value = fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 4 }).map((all) => all.join(""));
  const shapes = new Shapes(() => true);
  let matched = 0;
  const holds = fc.property(value, fc.constantFrom("1", "-0.5", '"x"'), (first, second) => {
    const end = DATA_AT + bytes.write(`${pieces[0]}${first}${pieces[1]}${second}}\n`, DATA_AT) - 1;
    if (kernels.matchShape(DATA_AT, end, SHAPE_AT, BOUNDS_AT) === 0) return;
    matched++;
    const plain = new Int32Array(4);
    expect(shapes.match(bytes, view, DATA_AT, end, plain)).toBe(true);
    expect(bounds.slice(0, 4)).toEqual(plain);
  });
  fc.assert(holds, { seed: 25, numRuns: 20_000 });
  expect(matched).toBeGreaterThan(2000);
});
