import { Disc, Rectangle } from "./regions.ts";

const NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

/** The numbers of `x,y` or `x1,y1,x2,y2`, with or without brackets. Empty if any part is no number. */
export function coordinatesOf(text: string): number[] {
  // A job with no types may give a list of numbers, which reads the same, or anything else, which is refused.
  const parts = String(text)
    .replace(/^\s*\((.*)\)\s*$/s, "$1")
    .split(",");
  return parts.every((part) => NUMBER.test(part) && Number.isFinite(Number(part))) ? parts.map(Number) : [];
}

/** Whether a rectangle `x1,y1,x2,y2` holds a point `x,y`. The boundary is inside, and either may come first. */
export function stContains(rectangle: string, point: string): boolean {
  const [spot, corners] = [rectangle, point].map(coordinatesOf).sort((a, b) => a.length - b.length);
  if (spot.length !== 2 || corners.length !== 4) {
    throw new RangeError(
      `stContains takes a rectangle "x1,y1,x2,y2" and a point "x,y", not "${rectangle}" and "${point}".`,
    );
  }
  return new Rectangle(corners[0], corners[1], corners[2], corners[3]).contains(spot[0], spot[1]);
}

/** Whether two points `x,y` are at most `distance` apart, as their decimals are written. */
export function stWithin(point: string, other: string, distance: number | string): boolean {
  const [a, b, reach] = [point, other, String(distance)].map(coordinatesOf);
  if (a.length !== 2 || b.length !== 2 || reach.length !== 1 || reach[0] < 0) {
    throw new RangeError(
      `stWithin takes two points "x,y" and a distance of 0 or more, not "${point}", "${other}" and ${distance}.`,
    );
  }
  return new Disc(a[0], a[1], reach[0]).contains(b[0], b[1]);
}
