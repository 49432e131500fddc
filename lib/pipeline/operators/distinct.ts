// distinct. The whole row is the key of a channel of totals, so most repeats are dropped before the shuffle.

import { Count } from "../../aggregates/accumulators.ts";
import { reduce } from "../../task/reduce.ts";
import { currentTask } from "../../task/script.ts";
import type { Fields, Node } from "../graph/nodes.ts";
import { columnsReader, rowMaker } from "../rows/layout.ts";
import { rowChecker } from "../rows/mistakes.ts";
import { sortedJson, valueField, verbatimField } from "../rows/values.ts";
import { listTotals, type ShuffleOperator } from "./outlet.ts";

/** A row as a key, and back. Rows are the same if their first `keyFields` parts are. */
interface RowAsKey {
  channel: ReturnType<typeof listTotals>;
  keyFields: number;
  keyOf(row: unknown): unknown[];
  rowOf(key: unknown[]): Fields;
}

function byColumns(names: string[]): RowAsKey {
  const channel = listTotals(
    names.map(() => valueField),
    [Count],
  );
  return { channel, keyFields: names.length, keyOf: columnsReader(names), rowOf: rowMaker(names) };
}

/** An absent column equals a null one. So the key is the JSON of the other columns, and the names of the nulls ride along. */
function byJson(): RowAsKey {
  return {
    channel: listTotals([verbatimField, verbatimField], [Count]),
    keyFields: 1,
    keyOf(row) {
      const entries = Object.entries(row as Fields);
      const part = (isNull: boolean) => Object.fromEntries(entries.filter(([, value]) => (value === null) === isNull));
      return [sortedJson(part(false)), sortedJson(part(true))];
    },
    rowOf: ([values, nulls]) => ({ ...JSON.parse(values as string), ...JSON.parse(nulls as string) }),
  };
}

export function distinctShuffle(node: Node): ShuffleOperator {
  const { schema } = node;
  const { channel, keyFields, keyOf, rowOf } = schema?.size ? byColumns([...schema.keys()]) : byJson();
  return {
    keyFields,
    writer(outlet) {
      const [check, totalsOf, { pause }] = [rowChecker(node, schema), outlet.totals(channel), currentTask()];
      return (row) => {
        check(row);
        if (pause.due) pause.run();
        (totalsOf(...keyOf(row))[0] as Count).add();
      };
    },
    read(next) {
      let last: unknown;
      return reduce(channel, (key) => {
        if (keyFields === key.length || key[0] !== last) next(rowOf(key));
        last = key[0];
      });
    },
  };
}
