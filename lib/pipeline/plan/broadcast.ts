// Which side of a join, if any, is small enough to be held in every task.

import type { InputFacts } from "../../job/definition.ts";
import type { Node } from "../graph/nodes.ts";
import { type JoinNode, LEFT, RIGHT } from "../operators/join-rows.ts";

export type Sizes = Record<string, InputFacts | undefined>;

const MB = 1024 * 1024;
const HELD_UNASKED = 48 * MB;
/** A whole input that is known to be larger is shuffled even if the job asks for a broadcast. */
const HELD_IF_ASKED = 192 * MB;
const BYTES_PER_ROW = 128;

/** About the most memory that a node's rows can take. It is infinite where an operator may give any number of rows. */
function boundOf(node: Node, sizes: Sizes): number {
  const [first, second] = node.parents.map((parent) => () => boundOf(parent, sizes));
  switch (node.kind) {
    case "input": {
      const size = sizes[node.input]?.size;
      return size === undefined ? Infinity : size.bytes + BYTES_PER_ROW * size.rows;
    }
    case "flatMap":
    case "mapGroups":
      return Infinity;
    case "union":
      return first() + second();
    case "join":
      return node.type === "semi" || node.type === "anti" ? first() : Infinity;
    case "aggregate":
      return node.keys.length === 0 ? BYTES_PER_ROW : first();
    case "take":
      return node.keys.length === 0 ? Math.min(first(), 8 * BYTES_PER_ROW * node.count) : first();
    default:
      return first();
  }
}

/** A side can be held only if its rows that have no match are dropped, since no one task knows which those are. */
export function heldSideOf({ type, broadcast, parents }: JoinNode, sizes: Sizes): number | undefined {
  if (broadcast === false || type === "full") return undefined;
  const [left, right] = parents.map((parent) => boundOf(parent, sizes));
  if (type !== "right") {
    const isTooLarge = parents[RIGHT].kind === "input" && Number.isFinite(right) && right > HELD_IF_ASKED;
    if (broadcast === true ? !isTooLarge : right <= HELD_UNASKED) return RIGHT;
  }
  return (type === "inner" || type === "right") && left <= HELD_UNASKED ? LEFT : undefined;
}
