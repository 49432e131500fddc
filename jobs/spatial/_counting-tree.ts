import { type Box, Rectangle, type Region } from "../../lib/geometry/regions.ts";

const LEAF_POINTS = 24;
/** A few far-off points make the box huge, and halving it then separates few points. So the depth has a limit. */
const MOST_DEPTH = 200;

interface Node {
  box: Box;
  copies: number;
  /** Its points, as a range of the data. */
  start: number;
  end: number;
  /** Made when a query first needs them. Null for a leaf. */
  halves: [Node, Node] | null | undefined;
}

/**
 * Counts the points in a region without visiting them: each node knows how many it holds, which Flatbush's do not.
 * A node is cut at the middle of its longer side, and only once a query's boundary runs through it.
 */
export class CountingTree {
  private readonly root: Node;

  /** Takes x, y and copies for each point, and reorders them. */
  constructor(private readonly data: Float64Array) {
    this.root = this.nodeOf(0, data.length);
  }

  count(region: Region, node = this.root, depth = 0): number {
    if (region.misses(node.box)) return 0;
    if (region.covers(node.box)) return node.copies;
    if (node.halves === undefined) node.halves = depth < MOST_DEPTH ? this.halvesOf(node) : null;
    const { halves } = node;
    if (halves !== null) return this.count(region, halves[0], depth + 1) + this.count(region, halves[1], depth + 1);
    const { data } = this;
    let copies = 0;
    for (let at = node.start; at < node.end; at += 3)
      if (region.contains(data[at], data[at + 1])) copies += data[at + 2];
    return copies;
  }

  private nodeOf(start: number, end: number): Node {
    const { data } = this;
    let [minX, minY, maxX, maxY, copies] = [Infinity, Infinity, -Infinity, -Infinity, 0];
    for (let at = start; at < end; at += 3) {
      minX = Math.min(minX, data[at]);
      maxX = Math.max(maxX, data[at]);
      minY = Math.min(minY, data[at + 1]);
      maxY = Math.max(maxY, data[at + 1]);
      copies += data[at + 2];
    }
    const box = new Rectangle(minX, minY, maxX, maxY);
    if (minX !== maxX || minY !== maxY) return { box, copies, start, end, halves: undefined };
    data[start + 2] = copies;
    return { box, copies, start, end: start + 3, halves: null };
  }

  private halvesOf({ box, start, end }: Node): [Node, Node] | null {
    if (end - start <= 3 * LEAF_POINTS) return null;
    const { data } = this;
    const axis = box.maxX - box.minX >= box.maxY - box.minY ? 0 : 1;
    const [low, high] = axis === 0 ? [box.minX, box.maxX] : [box.minY, box.maxY];
    const middle = low / 2 + high / 2 > low ? low / 2 + high / 2 : high;
    let cut = start;
    for (let at = start; at < end; at += 3) {
      if (data[at + axis] >= middle) continue;
      for (let i = 0; i < 3; i++) {
        const moved = data[cut + i];
        data[cut + i] = data[at + i];
        data[at + i] = moved;
      }
      cut += 3;
    }
    return [this.nodeOf(start, cut), this.nodeOf(cut, end)];
  }
}
