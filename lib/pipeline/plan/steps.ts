// From placed operators to MapReduce steps.
//
// A *flow* is all that one task does with its rows: they begin at an input or at a reducer, pass the operators that run in
// place, and leave as lines for the flow's destinations. A flow with one destination writes just what that step reads. One
// with several still runs only once: it tags each line, and each destination's mapper picks out its own.

import type { Edge, Node } from "../graph/nodes.ts";
import type { Passage, Placement } from "./placement.ts";

export interface Flow {
  /** An input, an operator that has a shuffle, or a broadcast join whose rows were stored. */
  start: Node;
  /** The operators that run in place. */
  operators: Set<Node>;
  destinations: PipelineStep[];
}

export interface StepSource {
  /** An input's name, or an earlier step. */
  from: string | PipelineStep;
  /** Only the lines with this tag are read. */
  tag?: string;
  /** Without one, the lines are passed on as they are. */
  flow?: Flow;
}

export interface PipelineStep {
  /** A `fork` runs a flow that has several destinations and no reducer to run in. The others take the rows of a passage. */
  role: Exclude<Passage, "inPlace"> | "fork";
  node: Node;
}

export function tagOf({ destinations }: Flow, step: PipelineStep): string | undefined {
  return destinations.length > 1 ? `out${destinations.indexOf(step) + 1}` : undefined;
}

export class StepGraph {
  /** In the order in which they run. */
  readonly steps: PipelineStep[] = [];
  private readonly flows = new Map<Node, Flow>();
  private readonly known: PipelineStep[] = [];

  constructor(readonly placement: Placement) {
    const heldInputs = placement.nodes.map((node) => placement.heldInputOf(node));
    for (const node of placement.nodes) {
      const isStored = node.parents.some((_, side) => placement.passageOf({ node, side }) === "stored");
      if (isStored || placement.isShuffle(node) || (node.kind === "input" && !heldInputs.includes(node)))
        this.flows.set(
          node,
          this.trace(node, { start: node, operators: new Set(isStored ? [node] : []), destinations: [] }),
        );
    }
    this.schedule(this.shortened(this.stepFor("result", placement.result)));
  }

  /** Undefined if the operator takes these rows in place. */
  destinationOf(edge: Edge): PipelineStep | undefined {
    const passage = this.placement.passageOf(edge);
    return passage === "inPlace"
      ? undefined
      : this.stepFor(passage, (this.placement.sharedJoinOf(edge.node) ?? edge).node);
  }

  sourcesOf(step: PipelineStep): StepSource[] {
    const flows = [...this.flows.values()];
    if (step.role === "fork")
      return flows.filter(({ start }) => start === step.node).flatMap((flow) => this.mappersOf(flow));
    return flows
      .filter(({ destinations }) => destinations.includes(step))
      .flatMap((flow) => {
        const tag = tagOf(flow, step);
        if (this.placement.isShuffle(flow.start)) return [{ from: this.stepFor("shuffle", flow.start), tag }];
        return tag === undefined ? this.mappersOf(flow) : [{ from: this.stepFor("fork", flow.start), tag }];
      });
  }

  reducerOf({ role, node }: PipelineStep): Flow | undefined {
    return role === "shuffle" ? this.flows.get(node) : undefined;
  }

  /** The flows that run in a step, the reducer's last. */
  flowsIn(step: PipelineStep): Flow[] {
    return [...new Set([...this.sourcesOf(step).map(({ flow }) => flow), this.reducerOf(step)])].flatMap(
      (flow) => flow ?? [],
    );
  }

  /** The broadcast joins that run in a step, each with where its held side comes from. */
  sidesOf(step: PipelineStep): [join: Node, from: StepSource["from"]][] {
    const joins = this.flowsIn(step).flatMap(({ operators }) => [...operators].filter(({ kind }) => kind === "join"));
    return joins.map((join) => [
      join,
      this.placement.heldInputOf(join)?.input ?? this.shortened(this.stepFor("held", join)),
    ]);
  }

  private trace(node: Node, flow: Flow): Flow {
    for (const edge of this.placement.readersOf(node)) {
      const destination = this.destinationOf(edge);
      if (destination !== undefined) {
        if (!flow.destinations.includes(destination)) flow.destinations.push(destination);
      } else if (!flow.operators.has(edge.node)) {
        flow.operators.add(edge.node);
        this.trace(edge.node, flow);
      }
    }
    return flow;
  }

  /** The sources whose mappers run a flow that does not begin at a reducer. */
  private mappersOf(flow: Flow): StepSource[] {
    if (flow.start.kind === "input") return [{ from: flow.start.input, flow }];
    const stored = this.stepFor("stored", flow.start);
    const sources = this.sourcesOf(stored);
    // Lines that earlier steps have written need no step to store them again.
    return sources.some((source) => source.flow)
      ? [{ from: stored, flow }]
      : sources.map((source) => ({ ...source, flow }));
  }

  /** A map-only step that would only copy another step's lines is that step. */
  private shortened(step: PipelineStep): PipelineStep {
    const [{ from, tag, flow }, another] = this.sourcesOf(step);
    return typeof from === "string" || tag || flow || another ? step : from;
  }

  private schedule(step: PipelineStep): void {
    if (this.steps.includes(step)) return;
    const needed = [...this.sidesOf(step).map(([, from]) => from), ...this.sourcesOf(step).map(({ from }) => from)];
    for (const earlier of needed) if (typeof earlier !== "string") this.schedule(earlier);
    this.steps.push(step);
  }

  private stepFor(role: PipelineStep["role"], node: Node): PipelineStep {
    const found = this.known.find((step) => step.role === role && step.node === node);
    return found ?? this.known[this.known.push({ role, node }) - 1];
  }
}
