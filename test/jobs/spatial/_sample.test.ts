import { expect, test } from "vitest";
import { Sample } from "../../../jobs/spatial/_sample.ts";

test("a sample is the same for any order and any splits", () => {
  const points = Array.from({ length: 40_000 }, (_, i) => [i % 211, i % 199]);
  const [one, merged] = [new Sample(), new Sample()];
  for (const point of points) one.add(...point);
  for (const share of [points.slice(30_000), points.slice(0, 30_000).reverse()]) {
    const part = new Sample();
    for (const point of share) part.add(...point);
    merged.merge(part.save());
  }
  expect(merged.save()).toBe(one.save());
  expect(merged.population / 40_000).toBeCloseTo(1, 1);
});
