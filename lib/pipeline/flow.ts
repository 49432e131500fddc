// Runs one flow in a task: wires its operators together, each as a function that calls the next, and feeds them its rows.

import { mapLines, mapRows } from "../task/map.ts";
import { readRecords, readRows } from "../task/side-inputs.ts";
import type { BadRow } from "../values/errors.ts";
import { type Edge, isRowOperator, type Node, type Push } from "./graph/nodes.ts";
import { aggregateInPlace, aggregateShuffle } from "./operators/aggregate.ts";
import { BroadcastJoin } from "./operators/broadcast-join.ts";
import { watchColumns } from "./operators/column-watch.ts";
import { distinctShuffle } from "./operators/distinct.ts";
import { pushOrBadRow, rowOperator } from "./operators/each-row.ts";
import { mapGroupsShuffle, takeShuffle } from "./operators/groups.ts";
import { type JoinNode, rowAdmitter } from "./operators/join-rows.ts";
import { listRecords, Outlet, type ShuffleOperator } from "./operators/outlet.ts";
import { resultWriter } from "./operators/result.ts";
import { joinShuffle } from "./operators/shuffled-join.ts";
import { sortInPlace, sortShuffle } from "./operators/sort.ts";
import type { Placement } from "./plan/placement.ts";
import { type Flow, type PipelineStep, type StepGraph, tagOf } from "./plan/steps.ts";
import { copied, verbatimField } from "./rows/values.ts";

export function shuffleOf(node: Node, placement: Placement): ShuffleOperator {
  if (node.kind === "aggregate") return aggregateShuffle(node);
  if (node.kind === "take") return takeShuffle(node);
  if (node.kind === "mapGroups") return mapGroupsShuffle(node);
  if (node.kind === "join") return joinShuffle(node, placement.sharersOf(node));
  return node.kind === "sort" ? sortShuffle(node) : distinctShuffle(node);
}

/** The held and the stored rows of a broadcast join are lines of JSON. */
const JSON_ROWS = /* @__PURE__ */ listRecords([], [verbatimField]);

/** Reads an earlier step's lines: all of them, or those with a tag, which is taken off. */
export function mapTagged(tag: string | undefined, take: (line: string) => void): Promise<void> {
  const prefix = tag === undefined ? "" : `${tag}\t`;
  return mapLines((line) => {
    if (line.startsWith(prefix)) take(line.slice(prefix.length));
  });
}

export class FlowRunner {
  private readonly inPlace = new Map<Node, Push>();
  private readonly joins = new Map<Node, BroadcastJoin>();
  private readonly finishers: (() => void)[] = [];
  private readonly atEnd = (finish: () => void) => void this.finishers.push(finish);

  constructor(
    private readonly graph: StepGraph,
    private readonly flow: Flow,
  ) {}

  /** `pathsOf` gives the side files of a broadcast join. `tag` picks the stored rows of one. */
  async run(pathsOf: (join: Node) => string[], tag?: string): Promise<void> {
    const { start, operators } = this.flow;
    for (const node of operators) if (node.kind === "join") await this.hold(node, pathsOf(node));
    if (start.kind === "input") {
      const push = this.readersOf(start);
      await (start.table ? mapRows(start.table, push) : mapLines(push));
    } else if (this.graph.placement.isShuffle(start)) {
      await shuffleOf(start, this.graph.placement).read(this.readersOf(start));
    } else {
      const push = this.operator(start);
      await mapTagged(tag, (json) => push(JSON.parse(json)));
    }
    // An operator is wired after those that it feeds, and must finish before them.
    for (const finish of this.finishers.reverse()) finish();
  }

  private async hold(node: JoinNode, paths: string[]): Promise<void> {
    const { placement } = this.graph;
    const side = placement.heldSideOf(node) as number;
    const join = new BroadcastJoin(node, side);
    this.joins.set(node, join);
    const [table, hold] = [placement.heldInputOf(node)?.table, join.holder()];
    if (table !== undefined) await readRows(paths, table, this.watched({ node, side }, hold));
    else await readRecords(paths, JSON_ROWS, (_, [json]) => hold(JSON.parse(json as string)));
  }

  /** Takes a node's rows to each operator that reads them. All but the last get copies, since a job's function may change a row. */
  private readersOf(node: Node): Push {
    const pushes = this.graph.placement.readersOf(node).map((edge) => {
      const destination = this.graph.destinationOf(edge);
      return this.watched(edge, destination ? this.writer(edge, destination) : this.operator(edge.node));
    });
    if (pushes.length === 1) return pushes[0];
    return (row) => {
      let bad: BadRow | undefined;
      for (let i = 0; i < pushes.length; i++)
        bad = pushOrBadRow(pushes[i], i < pushes.length - 1 ? copied(row) : row) ?? bad;
      if (bad !== undefined) throw bad;
    };
  }

  private watched(edge: Edge, push: Push): Push {
    return watchColumns(edge, `${this.graph.placement.nodes.indexOf(edge.node)}.${edge.side}`, push, this.atEnd);
  }

  private writer(edge: Edge, destination: PipelineStep): Push {
    const { placement } = this.graph;
    const { node, side } = placement.sharedJoinOf(edge.node) ?? edge;
    const outlet = new Outlet(tagOf(this.flow, destination), this.atEnd);
    if (node.kind === "result") return resultWriter(node, outlet);
    if (destination.role === "shuffle") return shuffleOf(node, placement).writer(outlet, side);
    const admit = rowAdmitter(node as JoinNode, side);
    return (row) => outlet.write(JSON.stringify(admit(row)));
  }

  /** Both sides of a union may lead to one operator, which is wired only once. */
  private operator(node: Node): Push {
    const push = this.inPlace.get(node) ?? this.wire(node, this.readersOf(node));
    this.inPlace.set(node, push);
    return push;
  }

  private wire(node: Node, next: Push): Push {
    if (isRowOperator(node)) return rowOperator(node, next);
    if (node.kind === "aggregate") return aggregateInPlace(node, next, this.atEnd);
    if (node.kind === "sort" && this.graph.placement.orderUsesOf(node).length > 0) return sortInPlace(node, next);
    return this.joins.get(node)?.streamer(next) ?? next;
  }
}
