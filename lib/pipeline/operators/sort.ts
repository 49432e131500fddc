// A dataset's sortBy.
//
// Mostly it needs no shuffle. Every runner sorts a job's result, so each row of the result only has to begin with a hidden
// field that sorts as the row did at its sortBy. The operators in between pass a row on before they get the next. So sortBy
// notes that text for the row that it is passing on, and whatever needs the order reads it there.
//
// A flatMap in between is different. Two equal rows that each become x and y must give x, y, x, y, which two tasks cannot
// agree on. So a shuffle first brings equal rows to one reducer, and each row that comes of them is numbered there.

import { sortable } from "../../lines/codec/sortable.ts";
import { reduce } from "../../task/reduce.ts";
import { isRowOperator, type Node, type NodeOf, type Push } from "../graph/nodes.ts";
import { sortTextReader } from "../rows/layout.ts";
import { rowChecker } from "../rows/mistakes.ts";
import { SEPARATOR, verbatimField } from "../rows/values.ts";
import { listRecords, type ShuffleOperator } from "./outlet.ts";

/** For each sortBy, the sort text of the row that it is passing on. */
const passing = new WeakMap<Node, string>();

function checkedSortText(node: NodeOf<"sort">): (row: unknown) => string {
  const [check, textOf] = [rowChecker(node, node.schema), sortTextReader(node.schema, node.order)];
  return (row) => {
    check(row);
    return textOf(row);
  };
}

export function sortInPlace(node: NodeOf<"sort">, next: Push): Push {
  const textOf = checkedSortText(node);
  return (row) => {
    passing.set(node, textOf(row));
    next(row);
  };
}

export function sortShuffle(node: NodeOf<"sort">): ShuffleOperator {
  const channel = listRecords([verbatimField], [verbatimField]);
  return {
    keyFields: 1,
    writer(outlet) {
      const [textOf, emit] = [checkedSortText(node), outlet.records(channel)];
      return (row) => emit([textOf(row)], [JSON.stringify(row)]);
    },
    read: (next) =>
      reduce(channel, ([text], values) => {
        passing.set(node, text as string);
        for (const [json] of values) next(JSON.parse(json as string));
      }),
  };
}

/** The sortBy or the take whose order a node's rows have, and whether a flatMap lies between. */
export function orderSourceOf(node: Node): { source: Node; isMultiplied: boolean } {
  if (!isRowOperator(node)) return { source: node, isMultiplied: false };
  const { source, isMultiplied } = orderSourceOf(node.parents[0]);
  return { source, isMultiplied: isMultiplied || node.kind === "flatMap" };
}

/** Gives a function to call once for each row of an ordered node, as it arrives. Its text sorts as the row does. */
export function orderReader(node: Node): () => string {
  const { source, isMultiplied } = orderSourceOf(node);
  let rows = 0;
  // A take has one reducer, which gives its rows in order.
  if (source.kind === "take") return () => sortable(rows++);
  return () => `${passing.get(source)}${isMultiplied ? SEPARATOR + sortable(rows++) : ""}`;
}
