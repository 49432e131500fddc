// On lattices of tenths many points lie exactly on a boundary. The brute force works in whole tenths.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Cells, cutIntoCells } from "../../../jobs/spatial/_cells.ts";
import { PointSet } from "../../../jobs/spatial/_point-set.ts";
import { Sample } from "../../../jobs/spatial/_sample.ts";
import { Cap } from "../../../lib/geometry/cap.ts";
import { Disc, Rectangle } from "../../../lib/geometry/regions.ts";

fc.configureGlobal({ seed: 4, numRuns: 300 });

const whole = (min, max) => fc.integer({ min, max });
const spot = fc.tuple(whole(-6, 6), whole(-6, 6));
const many = (item) => fc.array(item, { minLength: 1, maxLength: 400, size: "max" });

/** How many points the region holds, found through the cells both by pairs and by counting. */
function throughCells(points, region) {
  const sample = new Sample();
  for (const [x, y] of points) sample.add(x, y);
  const cells = new Cells(cutIntoCells(sample));
  const sets = new Map(cells.within(1).map((cell) => [cell, new PointSet()]));
  for (const [x, y] of points) sets.get(cells.cellOf(x, y)).add(x, y);
  let [pairs, counted] = [0, 0];
  cells.visit(region, (cell) => sets.get(cell).search(region, () => pairs++));
  cells.visit(
    region,
    (cell) => (counted += sets.get(cell).count(region)),
    (cell) => (counted += cells.within(cell).reduce((sum, inner) => sum + sets.get(inner).total, 0)),
  );
  return [pairs, counted];
}

const inTenths = (points, shift) => points.map(([x, y]) => [(x + shift) / 10, y / 10]);
const shifts = fc.constantFrom(0, -883, 123456789012);

test("a rectangle holds what brute force finds", () => {
  fc.assert(
    fc.property(many(spot), spot, spot, shifts, (points, a, b, shift) => {
      const expected = points.filter((point) => point.every((value, i) => (value - a[i]) * (value - b[i]) <= 0)).length;
      expect(throughCells(inTenths(points, shift), new Rectangle(...inTenths([a, b], shift).flat()))).toEqual([
        expected,
        expected,
      ]);
    }),
  );
});

test("a disc holds what brute force finds", () => {
  fc.assert(
    fc.property(many(spot), spot, whole(0, 18), shifts, (points, centre, radius, shift) => {
      const expected = points.filter(([x, y]) => (x - centre[0]) ** 2 + (y - centre[1]) ** 2 <= radius ** 2).length;
      expect(throughCells(inTenths(points, shift), new Disc(...inTenths([centre], shift)[0], radius / 10))).toEqual([
        expected,
        expected,
      ]);
    }),
  );
});

test("a cap holds what the angle between unit vectors says, across the date line and the poles", () => {
  const place = fc.tuple(whole(-12, 24), whole(-6, 6)).map((steps) => steps.map((step) => step * 15));
  const vector = (degrees) => {
    const [lon, lat] = degrees.map((value) => (value * Math.PI) / 180);
    return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  };
  const km = (a, b) =>
    2 * 6371.0088 * Math.asin(Math.min(Math.hypot(...vector(a).map((value, i) => value - vector(b)[i])) / 2, 1));
  fc.assert(
    fc.property(many(place), place, fc.oneof(fc.constant(0), whole(1, 21000)), (points, centre, reach) => {
      const expected = points.filter((point) => km(point, centre) <= reach + 1e-6).length;
      expect(throughCells(points, new Cap(...centre, reach))).toEqual([expected, expected]);
    }),
  );
});
