// What the two kinds of join share, so that the choice between them cannot change a result.

import { compile, literal } from "../../lines/codec/compile.ts";
import type { Fields, NodeOf } from "../graph/nodes.ts";
import { pairSchema } from "../graph/schemas.ts";
import { columnCode, columnsReader } from "../rows/layout.ts";
import { clashFault, rowChecker } from "../rows/mistakes.ts";
import { copied } from "../rows/values.ts";

export type JoinNode = NodeOf<"join">;

export const [LEFT, RIGHT] = [0, 1];

/** Whether the rows of a side that have no match are in the result. */
export function keepsUnmatched({ type }: JoinNode, side: number): boolean {
  return type === "full" || (side === LEFT ? type === "left" || type === "anti" : type === "right");
}

/** Only whether a left row has a match matters, and not which. */
export function isFilter({ type }: JoinNode): boolean {
  return type === "semi" || type === "anti";
}

/** Gives a function that checks a side's row, and gives it as it would come out of a shuffle. */
export function rowAdmitter(node: JoinNode, side: number): (row: unknown) => Fields {
  const { schema } = node.parents[side];
  const check = rowChecker(node, schema);
  if (schema && ![...schema.values()].includes("any")) return (row) => row as Fields;
  const isFlat = (value: unknown) => value !== undefined && (typeof value !== "object" || value === null);
  return (row) => {
    check(row);
    return Object.values(row as Fields).every(isFlat) ? (row as Fields) : JSON.parse(JSON.stringify(row));
  };
}

/** Gives a function that tells whether a row's key has a null, and so matches nothing. */
export function nullKeyTest({ keys }: JoinNode): (row: unknown) => boolean {
  const keyOf = columnsReader(keys);
  return (row) => keyOf(row).some((part) => part === null || part === undefined);
}

/**
 * Gives a function that makes one row of a pair. It copies lists and objects, since a row may be in many pairs. Where both
 * sides' columns are known it is `(left, right) => ({ "id": left["id"], "name": right["name"] })`.
 */
export function pairMaker(node: JoinNode): (left: Fields, right: Fields) => Fields {
  const [left, right] = node.parents.map(({ schema }) => schema);
  const columns = [...(pairSchema(left, right) ?? [])];
  if (columns.length > 0) {
    const cell = (i: number) => {
      const [name, kind] = columns[i];
      const code = columnCode(name, left?.has(name) ? "left" : "right");
      return kind === "any" ? `copied(${code})` : code;
    };
    return compile(
      `(left, right) => ${literal(
        columns.map(([name]) => name),
        false,
        cell,
      )}`,
      { copied },
    );
  }
  return (first, second) => {
    for (const name in second) {
      if (Object.hasOwn(first, name) && !node.keys.includes(name))
        throw clashFault(node, name, Object.keys(first), Object.keys(second));
    }
    // The left comes again last, so that a key which is an object keeps the left's order of fields.
    const pair = { ...first, ...second, ...first };
    for (const name in pair) if (typeof pair[name] === "object") pair[name] = copied(pair[name]);
    return pair;
  };
}
