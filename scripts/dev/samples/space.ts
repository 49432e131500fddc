import { Random } from "./random.ts";

/**
 * A town of 100,000 points for each unit of `towns`, side by side, so that more data is no denser. Most of a town's
 * points crowd into a narrow strip, as taxi pickups do.
 */
function place(random: Random, towns: number): [number, number] {
  const town = random.below(towns);
  const along = random.bell();
  const crowded = random.next() < 0.8;
  const x = crowded ? 0.012 * along + 0.007 * random.bell() : 0.08 * along;
  const y = crowded ? 0.022 * along : 0.06 * random.bell();
  return [-73.98 + 0.6 * (town % 10) + x, 40.75 - 0.5 * Math.floor(town / 10) + y];
}

const decimals = (values: number[]) => values.map((value) => Number(value.toFixed(6))).join(",");

/** `strays` is the share of points at 0,0, where a receiver with no fix puts them. */
export function* pointLines(points: number, strays = 0): Generator<string> {
  const random = new Random(8);
  for (let i = 0; i < points; i++)
    yield random.next() < strays ? "0,0" : decimals(place(random, Math.ceil(points / 1e5)));
}

export function* rectangleLines(rectangles: number, points: number, side: number): Generator<string> {
  const random = new Random(9);
  for (let i = 0; i < rectangles; i++) {
    const [x, y] = place(random, Math.ceil(points / 1e5));
    yield decimals([x, y, x + side * (0.2 + random.next()), y + side * (0.2 + random.next())]);
  }
}

/** Rectangles, diamonds and triangles on whole coordinates, with their vertices out of order. */
export function* shapeLines(shapes: number): Generator<string> {
  const random = new Random(10);
  const side = Math.sqrt(shapes) * 14;
  for (let index = 0; index < shapes; index++) {
    const [x, y, w, h] = [random.below(side), random.below(side), 1 + random.below(6), 1 + random.below(6)];
    const outlines = [
      [0, 0, 2, 2, 2, 0, 0, 2],
      [1, 0, 1, 2, 0, 1, 2, 1],
      [0, 0, 1, 2, 2, 0],
    ];
    const outline = random.pick(outlines, 2);
    const vertices = outline.flatMap((step, i) => (i % 2 === 0 ? [[x + step * w, y + outline[i + 1] * h]] : []));
    yield JSON.stringify({ shape_id: `Shape_${index}`, vertices });
  }
}
