import type { Region } from "../../lib/geometry/regions.ts";
import { CellBatches } from "./_cell-lines.ts";
import type { Cells } from "./_cells.ts";

/** Sends each query to the cells that it reaches. For a count, cells that it covers only get a tally. */
export class QueryRouter {
  private readonly queries = new CellBatches("queries");
  private readonly covering = new Map<number, number>();
  private readonly tally = (cell: number) => this.covering.set(cell, (this.covering.get(cell) ?? 0) + 1);

  constructor(
    private readonly cells: Cells,
    private readonly counting: boolean,
  ) {}

  route(region: Region, numbers: readonly number[]): void {
    this.cells.visit(region, (cell) => this.queries.of(cell).push(...numbers), this.counting ? this.tally : undefined);
  }

  flush(): void {
    this.queries.flush();
    const whole = new CellBatches("whole");
    for (const [cell, queries] of this.covering)
      for (const inner of this.cells.within(cell)) whole.of(inner).push(queries);
    whole.flush();
  }
}
