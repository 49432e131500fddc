// A misspelt column is null in every row, which is no error. So each operator notes which of the columns that it names have
// turned up, and the runner warns of one that no task has seen.

import { countColumns } from "../../protocol/absent-columns.ts";
import { sourceLineOf } from "../../task/report/failure.ts";
import { currentTask } from "../../task/script.ts";
import { callsOf, type Edge, type Node, type OperatorCall, type Push } from "../graph/nodes.ts";
import { notARow } from "../rows/mistakes.ts";

type AtEnd = (finish: () => void) => void;

/** `id` is the same for this edge in every task. */
export function watchColumns({ node, side }: Edge, id: string, next: Push, atEnd: AtEnd): Push {
  return callsOf(node).reduceRight(
    (push, call, index) => watchCall(call, node.parents[side], `${id}.${index}`, push, atEnd),
    next,
  );
}

function watchCall(call: OperatorCall, { schema, mayLack }: Node, id: string, next: Push, atEnd: AtEnd): Push {
  const unknown = [...new Set(call.names)].filter((name) => !schema?.has(name));
  if (unknown.length === 0) return next;
  let unseen = unknown.filter((name) => !mayLack(name));
  let example: string[] | undefined;
  if (unseen.length > 0) {
    atEnd(() => {
      const where = `${call.label} at ${sourceLineOf(call.origin)}`;
      if (example !== undefined) countColumns(currentTask().counters, { id, where, unseen, example });
    });
  }
  return (row) => {
    if (typeof row !== "object" || row === null || Array.isArray(row) || row instanceof Promise)
      throw notARow(call, row);
    if (unseen.length > 0) {
      example ??= Object.keys(row);
      if (unseen.some((name) => Object.hasOwn(row, name))) unseen = unseen.filter((name) => !Object.hasOwn(row, name));
    }
    next(row);
  };
}
