// What the mappers of a spatial join send to each cell's reducer. The kinds are named so that points sort first.

import { emitter, type Field, field, records } from "../../lib/index.ts";

/**
 * What a line holds. `points` is x y x y …, and `queries` is a list of centres or rectangles. `whole` is explained
 * below.
 */
type Kind = "points" | "queries" | "whole";

/**
 * By cell. For a count, a query that covers a whole cell need not be sent, so a `whole` line holds only how many do.
 */
export const cellLines = records([field.sortable], { kind: field.text as Field<Kind>, numbers: field.numbers });

/** A line for each point would make `sort` most of the work. */
const NUMBERS_PER_LINE = 256;

/** Gathers each cell's numbers into lines. Call `flush` at the end. */
export class CellBatches {
  private readonly emit = emitter(cellLines);
  private readonly batches = new Map<number, number[]>();

  constructor(private readonly kind: Kind) {}

  /** The list to push one point or query onto. */
  of(cell: number): number[] {
    const batch = this.batches.get(cell);
    if (batch !== undefined && batch.length < NUMBERS_PER_LINE) return batch;
    if (batch !== undefined) this.emit([cell], { kind: this.kind, numbers: batch });
    const fresh: number[] = [];
    this.batches.set(cell, fresh);
    return fresh;
  }

  flush(): void {
    for (const [cell, numbers] of this.batches) this.emit([cell], { kind: this.kind, numbers });
    this.batches.clear();
  }
}
