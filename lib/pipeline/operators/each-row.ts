// map, flatMap and filter. Each wraps the function that takes its rows, so a chain of them is one call for each row.

import { BadRow } from "../../values/errors.ts";
import { wrongValue } from "../../values/misuse.ts";
import type { Node, NodeOf, Push } from "../graph/nodes.ts";
import { operatorFault, rowFault } from "../rows/mistakes.ts";
import { isRecord } from "../rows/values.ts";

export function rowOperator(node: NodeOf<"map" | "flatMap" | "filter">, next: Push): Push {
  const { kind, f } = node;
  if (kind === "flatMap") return (row) => pushAll(node, f(row), next);
  if (kind === "filter") {
    return (row) => {
      const isKept = f(row);
      if (isKept instanceof Promise) throw wrongReturn(node, row, isKept);
      if (isKept) next(row);
    };
  }
  return (row) => {
    const mapped = f(row);
    if (mapped === undefined || mapped instanceof Promise) throw wrongReturn(node, row, mapped);
    next(mapped);
  };
}

function wrongReturn(node: Node, row: unknown, returned: unknown): Error {
  const message =
    returned === undefined
      ? "its function returned nothing. An object needs round brackets, as in (row) => ({ … })."
      : "its function returned a promise. A job that must await is written as steps.";
  return isRecord(row) ? rowFault(node, row, message) : operatorFault(node, message);
}

/** Pushes what the function of a flatMap or a mapGroups returned. */
export function pushAll(node: Node, rows: unknown, next: Push): void {
  if (typeof rows !== "object" || rows === null || !(Symbol.iterator in rows)) {
    const remedy = "Return [row] for one, and [] for none.";
    throw operatorFault(
      node,
      wrongValue("its function must return a list or another iterable of rows", rows, remedy).message,
    );
  }
  let bad: BadRow | undefined;
  for (const row of rows as Iterable<unknown>) bad = pushOrBadRow(next, row) ?? bad;
  if (bad !== undefined) throw bad;
}

/**
 * One row of the input may become several. A BadRow drops only the one for which it was thrown, so the caller keeps it until
 * it has pushed the others, and then throws it for the reader to report.
 */
export function pushOrBadRow(next: Push, row: unknown): BadRow | undefined {
  try {
    next(row);
    return undefined;
  } catch (error) {
    if (error instanceof BadRow) return error;
    throw error;
  }
}
