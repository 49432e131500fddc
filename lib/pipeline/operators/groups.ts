// take and mapGroups. The shuffle's own sort puts each group's rows in order, and the reducer streams them.

import { refuseListMembers } from "../../task/read/key-values.ts";
import { reduce } from "../../task/reduce.ts";
import type { Fields, NodeOf, Push, Schema, SortColumn } from "../graph/nodes.ts";
import { columnsReader, type RowLayout, rowLayout, rowMaker } from "../rows/layout.ts";
import { rowChecker } from "../rows/mistakes.ts";
import { copied, valueField } from "../rows/values.ts";
import { pushAll } from "./each-row.ts";
import { listRecords, type Outlet, type ShuffleOperator } from "./outlet.ts";
import { orderReader } from "./sort.ts";
import { MOST_TOP_ROWS, topRows } from "./top-rows.ts";

/** The lines of rows that are grouped by `keys`, and sorted within each group. */
function groupLines(schema: Schema, keys: string[], order: SortColumn[]) {
  const layout = rowLayout(schema, keys, order);
  const channel = listRecords(
    keys.map(() => valueField),
    layout.fields,
  );
  const keyOf = columnsReader(keys);
  return {
    channel,
    cellsOf: layout.cellsOf,
    writer(outlet: Outlet): Push {
      const emit = outlet.records(channel);
      return (row) => emit(keyOf(row), layout.cellsOf(row));
    },
    rowsOf: (key: unknown[], values: Iterable<unknown[]>) => new GroupRows(layout, key, values),
  };
}

class GroupRows implements Iterable<Fields> {
  constructor(
    private readonly layout: RowLayout,
    private readonly key: unknown[],
    private readonly cells: Iterable<unknown[]>,
  ) {}

  [Symbol.iterator](): Iterator<Fields> {
    const { layout, key } = this;
    const cells = this.cells[Symbol.iterator]();
    const isNested = key.some((part) => typeof part === "object" && part !== null);
    return {
      next() {
        const { done, value } = cells.next();
        return {
          done,
          value: done ? undefined : layout.rowOf(isNested ? copied(key) : key, value),
        } as IteratorResult<Fields>;
      },
    };
  }

  static {
    refuseListMembers(GroupRows.prototype, "A group's rows", "row");
  }
}

function checking(node: NodeOf<"take" | "mapGroups">, write: Push): Push {
  const check = rowChecker(node, node.parents[0].schema);
  return (row) => {
    check(row);
    write(row);
  };
}

export function mapGroupsShuffle(node: NodeOf<"mapGroups">): ShuffleOperator {
  const { keys, order, f, parents } = node;
  const { channel, writer, rowsOf } = groupLines(parents[0].schema, keys, order);
  const makeKey = rowMaker(keys);
  return {
    keyFields: keys.length,
    writer: (outlet) => checking(node, writer(outlet)),
    read: (next) => reduce(channel, (key, values) => pushAll(node, f(makeKey(copied(key)), rowsOf(key, values)), next)),
  };
}

/** A row that has kept the order of an earlier `sortBy` travels inside one of these. */
const WRAPPER: Schema = new Map([
  ["order", "scalar"],
  ["json", "scalar"],
]);

export function takeShuffle(node: NodeOf<"take">): ShuffleOperator {
  const { keys, count, parents } = node;
  const isWrapped = node.order === undefined;
  const order = node.order ?? [{ name: "order", isDescending: false }];
  const { channel, cellsOf, writer, rowsOf } = groupLines(isWrapped ? WRAPPER : parents[0].schema, keys, order);
  const lineOf = (key: unknown[], cells: unknown[]) => channel.write(key, cells);
  return {
    keyFields: keys.length,
    writer(outlet) {
      const write = count <= MOST_TOP_ROWS ? topRows({ keys, order, count, cellsOf, lineOf }, outlet) : writer(outlet);
      if (!isWrapped) return checking(node, write);
      const orderOf = orderReader(parents[0]);
      return checking(node, (row) => write({ order: orderOf(), json: JSON.stringify(row) }));
    },
    read: (next) =>
      reduce(channel, (key, values) => {
        let left = count;
        for (const row of rowsOf(key, values)) {
          if (left-- <= 0) break;
          next(isWrapped ? JSON.parse(row.json as string) : row);
        }
      }),
  };
}
