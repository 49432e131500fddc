import { Rectangle } from "../../lib/geometry/regions.ts";
import { type Accumulator, totals } from "../../lib/index.ts";
import { HASH_RANGE, hashOfPoint } from "./_point-hash.ts";

const SIZE = 8192;

export type Point = readonly [x: number, y: number];

/**
 * The distinct points with the least hashes, and the box of all points. Unlike a random sample it is the same
 * for any splits, and a million equal points weigh as one, which is also all that they cost a reducer.
 */
export class Sample implements Accumulator {
  private readonly kept = new Map<number, Point>();
  private greatestHash = HASH_RANGE;
  private readonly bounds = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);

  add(x: number, y: number): void {
    this.include(x, y);
    const hash = hashOfPoint(x, y);
    if (hash > this.greatestHash) return;
    const rival = this.kept.get(hash);
    if (rival === undefined || (x - rival[0] || y - rival[1]) < 0) this.kept.set(hash, [x, y]);
    if (this.kept.size >= 2 * SIZE) this.prune();
  }

  get points(): Point[] {
    return Array.from(this.prune(), (hash) => this.kept.get(hash) as Point);
  }

  get box(): Rectangle {
    const [minX, minY, maxX, maxY] = this.bounds;
    return new Rectangle(minX, minY, maxX, maxY);
  }

  /** About how many distinct points were added. */
  get population(): number {
    return (this.prune().length * HASH_RANGE) / this.greatestHash;
  }

  save(): string {
    return [...this.bounds, ...this.points.flat()].join(" ");
  }

  merge(saved: string): void {
    const numbers = saved.split(" ").map(Number);
    for (let i = 4; i < numbers.length; i += 2) this.add(numbers[i], numbers[i + 1]);
    this.include(numbers[0], numbers[1]);
    this.include(numbers[2], numbers[3]);
  }

  private include(x: number, y: number): void {
    const { bounds } = this;
    if (x < bounds[0]) bounds[0] = x;
    if (y < bounds[1]) bounds[1] = y;
    if (x > bounds[2]) bounds[2] = x;
    if (y > bounds[3]) bounds[3] = y;
  }

  /** Returns the hashes that stay, in order. */
  private prune(): Int32Array {
    const hashes = Int32Array.from(this.kept.keys()).sort();
    for (const hash of hashes.subarray(SIZE)) this.kept.delete(hash);
    if (hashes.length >= SIZE) this.greatestHash = hashes[SIZE - 1];
    return hashes.subarray(0, SIZE);
  }
}

export const sampled = totals([], { sample: Sample });
