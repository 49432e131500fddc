// `run` checks no types, so the mistakes that `tsc` would find are found in the rows. Each message names the operator and
// the row's columns, and is shown with the job's line.

import { describe, Misuse, wrongValue } from "../../values/misuse.ts";
import { printable } from "../../values/printable.ts";
import { callsOf, type Node, type OperatorCall, type Schema } from "../graph/nodes.ts";
import { isRecord, unshuffleable } from "./values.ts";

const listed = (names: readonly string[]) => printable(names.join(", "), 200) || "no columns";

export function operatorFault({ label, origin }: OperatorCall, message: string): Misuse {
  return new Misuse(`${label}: ${message}`, origin);
}

export function rowFault(node: OperatorCall, row: object, message: string): Misuse {
  return operatorFault(node, `${message} The row has ${listed(Object.keys(row))}.`);
}

export function clashFault(node: Node, name: string, left: string[], right: string[]): Misuse {
  const sides = `The left has ${listed(left)}, and the right has ${listed(right)}.`;
  return operatorFault(node, `both sides have the column ${name}. Rename one with map, or add it to \`on\`. ${sides}`);
}

export function notARow(node: OperatorCall, row: unknown): Misuse {
  const remedy = typeof row === "string" ? "Wrap it, as in map((word) => ({ word }))." : "Make one with map.";
  return operatorFault(node, wrongValue("a row must be a plain object here", row, remedy).message);
}

/** Throws unless these columns, by default all, can be shuffled. */
export function checkColumns(node: Node, row: object, names: readonly string[] = Object.keys(row)): void {
  for (const name of names) {
    const value = (row as Record<string, unknown>)[name];
    const found = unshuffleable(value);
    if (found !== undefined && Object.hasOwn(row, name)) {
      const what = found === describe(value) ? "is" : "holds";
      const allowed = "A column takes text, finite numbers, booleans, null, and lists and plain objects of those.";
      const call = callsOf(node).find((one) => one.names.includes(name)) ?? node;
      throw rowFault(call, row, `the column ${name} ${what} ${found}. ${allowed}`);
    }
  }
}

/** Gives a function that throws unless a whole row can be shuffled. It checks only what the schema leaves open. */
export function rowChecker(node: Node, schema: Schema): (row: unknown) => void {
  const open = schema && [...schema].flatMap(([name, kind]) => (kind === "any" ? [name] : []));
  if (open?.length === 0) return () => {};
  return (row) => {
    if (!isRecord(row)) throw notARow(node, row);
    checkColumns(node, row, open);
  };
}
