import Flatbush from "flatbush";
import type { Region } from "../../lib/geometry/regions.ts";
import { CountingTree } from "./_counting-tree.ts";
import { hashOfPoint } from "./_point-hash.ts";

const RECENT = 4096;

/** One cell's points. Add them all, then ask. A point that keeps coming is held once, with its number of copies. */
export class PointSet {
  /** Points, with their copies. */
  total = 0;
  /** x, y and copies for each. */
  private data = new Float64Array(3 * 64);
  private size = 0;
  /** By hash, where in `data` the last such point is. */
  private readonly recent = new Int32Array(RECENT).fill(-1);
  private index: Flatbush | undefined;
  private tree: CountingTree | undefined;

  add(x: number, y: number): void {
    const slot = hashOfPoint(x, y) % RECENT;
    let at = this.recent[slot];
    if (at < 0 || this.data[at] !== x || this.data[at + 1] !== y) {
      at = 3 * this.size++;
      if (at === this.data.length) this.grow();
      this.recent[slot] = at;
      this.data[at] = x;
      this.data[at + 1] = y;
    }
    this.data[at + 2]++;
    this.total++;
  }

  /** Calls `take` for each point in the region, once for each copy. */
  search(region: Region, take: (x: number, y: number) => void): void {
    const { data } = this;
    if (this.size === 0) return;
    this.index ??= this.indexed();
    for (const { minX, minY, maxX, maxY } of region.boxes) {
      for (const point of this.index.search(minX, minY, maxX, maxY)) {
        const [x, y] = [data[3 * point], data[3 * point + 1]];
        if (region.contains(x, y)) for (let copy = 0; copy < data[3 * point + 2]; copy++) take(x, y);
      }
    }
  }

  count(region: Region): number {
    if (this.size === 0) return 0;
    this.tree ??= new CountingTree(this.data.slice(0, 3 * this.size));
    return this.tree.count(region);
  }

  private indexed(): Flatbush {
    const index = new Flatbush(this.size);
    for (let at = 0; at < 3 * this.size; at += 3) index.add(this.data[at], this.data[at + 1]);
    index.finish();
    return index;
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.data.length);
    larger.set(this.data);
    this.data = larger;
  }
}
