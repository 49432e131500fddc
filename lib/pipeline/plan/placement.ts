// Where each operator runs.
//
// Most operators run *in place*: they take each row in the task that made it, and so fuse into the mapper or the reducer
// beside them. The others end the rows' way through that task, which writes them as lines for a later step.

import { type Edge, type Node, type NodeOf, nodesUpTo } from "../graph/nodes.ts";
import { orderSourceOf } from "../operators/sort.ts";
import { heldSideOf, type Sizes } from "./broadcast.ts";

/**
 * What becomes of the rows that enter an operator:
 *
 * - `inPlace`: the operator takes them in the same task.
 * - `shuffle`: they go through the operator's own step.
 * - `held`: they are a side file of a broadcast join.
 * - `stored`: they wait as lines until the side file of their broadcast join exists.
 * - `result`: they are printed.
 */
export type Passage = "inPlace" | "shuffle" | "held" | "stored" | "result";

export class Placement {
  /** Each comes after all that it reads. */
  readonly nodes: Node[];
  private readonly readers = new Map<Node, Edge[]>();
  private readonly heldSides = new Map<Node, number | undefined>();

  constructor(
    readonly result: Node,
    sizes: Sizes,
  ) {
    this.nodes = [...nodesUpTo(result)];
    for (const node of this.nodes) {
      this.readers.set(node, []);
      for (const [side, parent] of node.parents.entries()) this.readersOf(parent).push({ node, side });
      if (node.kind === "join") this.heldSides.set(node, heldSideOf(node, sizes));
    }
  }

  readersOf(node: Node): Edge[] {
    return this.readers.get(node) ?? [];
  }

  /** Undefined unless the node is a broadcast join. */
  heldSideOf(node: Node): number | undefined {
    return this.heldSides.get(node);
  }

  /** The input that a broadcast join holds just as it is. Its tasks read that input's files, and no step need prepare them. */
  heldInputOf(join: Node): (Node & { kind: "input" }) | undefined {
    const held = join.parents[this.heldSideOf(join) ?? -1];
    return held?.kind === "input" && held.table && this.readersOf(held).length === 1 ? held : undefined;
  }

  passageOf({ node, side }: Edge): Passage {
    if (node.kind === "result") return "result";
    if (this.sharedJoinOf(node) !== undefined) return "shuffle";
    const heldSide = this.heldSideOf(node);
    if (heldSide === undefined) return this.isShuffle(node) ? "shuffle" : "inPlace";
    if (side === heldSide) return "held";
    // Rows that are also read elsewhere may be what the held side is made from, as in x.join(x.aggregate(…)).
    return this.heldInputOf(node) === undefined && this.isShared(node.parents[side]) ? "stored" : "inPlace";
  }

  isShuffle(node: Node): boolean {
    switch (node.kind) {
      case "distinct":
      case "take":
      case "mapGroups":
        return true;
      case "join":
        return this.heldSideOf(node) === undefined;
      case "aggregate":
        return !this.comesGrouped(node.parents[0], node.keys) && this.sharedJoinOf(node) === undefined;
      case "sort":
        return this.orderUsesOf(node).some(({ isMultiplied }) => isMultiplied);
      default:
        return false;
    }
  }

  /** For an aggregate that goes only into a shuffled join on its own key, and so shares that shuffle: its way into the join. */
  sharedJoinOf(node: Node): Edge | undefined {
    const [edge, another] = this.readersOf(node);
    if (node.kind !== "aggregate" || another || edge.node.kind !== "join" || !this.isShuffle(edge.node))
      return undefined;
    const isSameKey = node.keys.length > 0 && JSON.stringify(node.keys) === JSON.stringify(edge.node.keys);
    return isSameKey && !this.comesGrouped(node.parents[0], node.keys) ? edge : undefined;
  }

  /** For each of a node's parents: itself, if it is an aggregate that shares the node's shuffle. */
  sharersOf(node: Node): (NodeOf<"aggregate"> | undefined)[] {
    return node.parents.map((parent) =>
      parent.kind === "aggregate" && this.sharedJoinOf(parent) ? parent : undefined,
    );
  }

  /** The places that need a sortBy's order. With none, it has nothing to do. */
  orderUsesOf(sort: Node): ReturnType<typeof orderSourceOf>[] {
    return this.nodes
      .filter((node) => node.kind === "result" || (node.kind === "take" && node.order === undefined))
      .map(({ parents }) => orderSourceOf(parents[0]))
      .filter(({ source }) => source === sort);
  }

  /** Whether the task that makes a node's rows also feeds another operator on the way. */
  private isShared(node: Node): boolean {
    if (this.readersOf(node).length > 1) return true;
    return node.parents.some((parent, side) => this.passageOf({ node, side }) === "inPlace" && this.isShared(parent));
  }

  /** Whether a node's rows come from a reducer whose key is these columns, and still have them. */
  private comesGrouped(node: Node, keys: readonly string[]): boolean {
    if (node.kind === "filter") return this.comesGrouped(node.parents[0], keys);
    if (node.kind === "mapGroups" || !("keys" in node) || keys.length === 0 || !this.isShuffle(node)) return false;
    return node.keys.length === keys.length && node.keys.every((name) => keys.includes(name));
  }
}
