// An aggregate that is joined on its own key shares the join's shuffle. Its partial totals travel as that side's lines, in
// place of the rows' JSON, and the reducer merges them into the side's one row for the key.

import { field } from "../../lines/codec/fields.ts";
import type { Fields, NodeOf, Push } from "../graph/nodes.ts";
import { valueField } from "../rows/values.ts";
import { RowAggregator } from "./aggregate.ts";
import { listTotals, type Outlet } from "./outlet.ts";

export class AggregatedSide {
  private readonly aggregation: RowAggregator;

  /** `name` is the field that says which side a line is of. */
  constructor(
    private readonly node: NodeOf<"aggregate">,
    private readonly name: string,
  ) {
    this.aggregation = new RowAggregator(node);
  }

  writer(outlet: Outlet): Push {
    const { aggregation, name } = this;
    const totalsOf = outlet.totals(
      listTotals([...this.node.keys.map(() => valueField), field.text], aggregation.accumulators),
    );
    return aggregation.adder((...key) => totalsOf(...key, name));
  }

  /** Begins one key's row. `add` takes the accumulators' fields of one line. */
  merger(key: unknown[]): { add(saved: string): void; row(): Fields } {
    const totals = this.aggregation.channel.create();
    return {
      add(saved) {
        for (const [index, part] of saved.split("\t").entries()) totals[index].merge(part);
      },
      row: () => this.aggregation.rowOf(key, totals),
    };
  }
}
