// A step is named for its operators, as in `aggregate-by-customer+join-on-customer`, so that a run's summary reads as the plan.

import type { Node } from "../graph/nodes.ts";
import type { PipelineStep, StepGraph } from "./steps.ts";

/** `taken` are the job's inputs, which share their names with its steps. */
export function stepNames(graph: StepGraph, taken: readonly string[]): Map<PipelineStep, string> {
  const names = new Map<PipelineStep, string>();
  for (const step of graph.steps) {
    const base = nameOf(graph, step);
    let name = base;
    for (let copy = 2; taken.includes(name) || [...names.values()].includes(name); copy++) name = `${base}-${copy}`;
    names.set(step, name);
  }
  return names;
}

/** Row operators are named only in a step that has no others. */
function nameOf(graph: StepGraph, step: PipelineStep): string {
  const reducer = graph.reducerOf(step);
  const flows = graph.flowsIn(step);
  const sharers = graph.placement.sharersOf(step.node).flatMap((node) => node ?? []);
  const all = flows.flatMap((flow) => [...(flow === reducer ? [...sharers, flow.start] : []), ...flow.operators]);
  const keyed = all.filter((node) => node === reducer?.start || "keys" in node);
  const starts = flows.map(({ start }) => start).filter(({ kind }) => kind === "input");
  const words = (keyed.length > 0 ? keyed : [...starts, ...all]).map(operatorName);
  return [...new Set(words)].join("+") || (step.role === "held" ? "broadcast" : "union");
}

function operatorName(node: Node): string {
  const keys = "keys" in node && node.keys.length > 0 ? [node.kind === "join" ? "on" : "by", ...node.keys] : [];
  const words = node.kind === "input" ? ["read", node.input] : [node.kind === "sort" ? "sortBy" : node.kind, ...keys];
  return words.join("-").replace(/[^\w-]+/g, "_");
}
