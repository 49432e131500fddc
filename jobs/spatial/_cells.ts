// Space is cut in two, and each half in two again, until every cell holds about as many sampled points.
// Cell 1 is the box of all points, and the halves of cell n are 2n and 2n + 1. A point on a cut is in the upper half.

import { type Box, Rectangle, type Region } from "../../lib/geometry/regions.ts";
import { field, param, readRecords, records, type Stage, type Step } from "../../lib/index.ts";
import type { Point, Sample } from "./_sample.ts";

/** Large enough that a query seldom spans cells, and small enough that a cell's index stays in the processor's cache. */
const POINTS_PER_CELL = 32_768;
/** So that a small input, too, has something for each reducer. */
const LEAST_CELLS = 8;
const MOST_CELLS = 2048;
/** Cuts between equal coordinates are uneven, so the depth has a limit of its own. */
const LAST_CELL = 2 ** 16;

export const cellBoxes = records([field.sortable], {
  minX: field.number,
  minY: field.number,
  maxX: field.number,
  maxY: field.number,
});

/** The box of every cell, whether it is cut further or not. */
export function cutIntoCells(sample: Sample): Map<number, Box> {
  const boxes = new Map<number, Box>();
  const cells = Math.min(Math.max(sample.population / POINTS_PER_CELL, LEAST_CELLS), MOST_CELLS);
  const all = sample.points;
  const cut = (cell: number, box: Box, points: Point[]) => {
    boxes.set(cell, box);
    if (points.length <= Math.ceil(all.length / cells) || 2 * cell >= LAST_CELL) return;
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]).sort());
    const last = points.length - 1;
    const axis = xs[last] - xs[0] >= ys[last] - ys[0] ? 0 : 1;
    const values = axis === 0 ? xs : ys;
    // Sampled points are distinct, so some value along their longer side is above the least.
    const at = values.find((value, i) => i > last / 2 && value > values[0]) ?? values[last];
    const lower = points.filter((point) => point[axis] < at);
    const upper = points.filter((point) => point[axis] >= at);
    cut(2 * cell, axis === 0 ? { ...box, maxX: at } : { ...box, maxY: at }, lower);
    cut(2 * cell + 1, axis === 0 ? { ...box, minX: at } : { ...box, minY: at }, upper);
  };
  cut(1, sample.box, all);
  return boxes;
}

export class Cells {
  private readonly boxes: (Box | undefined)[];
  private readonly isCut: Uint8Array;

  /** With no boxes there is one cell, which is everything. */
  constructor(boxes: ReadonlyMap<number, Box>) {
    this.boxes = new Array(Math.max(1, ...boxes.keys()) + 1).fill(undefined);
    for (const [cell, box] of boxes) this.boxes[cell] = new Rectangle(box.minX, box.minY, box.maxX, box.maxY);
    this.isCut = Uint8Array.from(this.boxes, (_, cell) => (boxes.has(2 * cell) ? 1 : 0));
  }

  cellOf(x: number, y: number): number {
    let cell = 1;
    while (this.isCut[cell] === 1) {
      const upper = this.boxes[2 * cell + 1] as Box;
      cell = 2 * cell + (x >= upper.minX && y >= upper.minY ? 1 : 0);
    }
    return cell;
  }

  /** Visits each uncut cell that a region may reach. Given `whole`, a cell that it covers goes there, cut or not. */
  visit(region: Region, take: (cell: number) => void, whole?: (cell: number) => void, cell = 1): void {
    const box = this.boxes[cell];
    if (box !== undefined && region.misses(box)) return;
    if (whole !== undefined && box !== undefined && region.covers(box)) {
      whole(cell);
    } else if (this.isCut[cell] === 1) {
      this.visit(region, take, whole, 2 * cell);
      this.visit(region, take, whole, 2 * cell + 1);
    } else {
      take(cell);
    }
  }

  /** The uncut cells within a cell. */
  within(cell: number): number[] {
    return this.isCut[cell] === 1 ? [...this.within(2 * cell), ...this.within(2 * cell + 1)] : [cell];
  }
}

export const cellsFile = param.optional(
  param.text({ about: "what reducers/spatial/cells.ts printed; without it, all is one cell", placeholder: "FILE" }),
);

export async function readCells(file: string | undefined): Promise<Cells> {
  const boxes = new Map<number, Box>();
  await readRecords(file === undefined ? [] : [file], cellBoxes, ([cell], box) => boxes.set(cell, box));
  return new Cells(boxes);
}

/** The step that makes the cells from a mapper's sample, and the flag value that gives them to later steps. */
export function cellsStep(from: string, map: Stage): Step {
  return { name: "cells", map: [{ from, map }], reduce: "reducers/spatial/cells.ts", reducers: 1 };
}
export const cells = { step: "cells" };
