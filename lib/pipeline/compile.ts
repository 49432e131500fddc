// A pipeline compiles to an ordinary job of steps, whose stages are functions. No runner knows that it was a pipeline.
//
//   dataset.ts   the job's `pipeline` function builds a graph of operators
//   plan/        decides where each operator runs, and so which steps there are
//   flow.ts      runs a stage's share of the operators, from operators/
//
// The runner and each task compile the pipeline for themselves, from the same flags and sizes, and so get the same steps.

import { type Call, COMPILED, type Job, type Output, type SideFile, type Stage, type Step } from "../job/definition.ts";
import type { Params } from "../job/params.ts";
import { currentTask } from "../task/script.ts";
import { Misuse } from "../values/misuse.ts";
import { InputBuilder, nodeOf } from "./dataset.ts";
import { FlowRunner, mapTagged, shuffleOf } from "./flow.ts";
import { type Node, nodesUpTo } from "./graph/nodes.ts";
import type { PipelineInput } from "./graph/types.ts";
import type { PipelineJob } from "./job.ts";
import { Outlet } from "./operators/outlet.ts";
import { stepNames } from "./plan/names.ts";
import { Placement } from "./plan/placement.ts";
import { type PipelineStep, StepGraph, type StepSource } from "./plan/steps.ts";

export function compilePipeline({ pipeline, ...job }: PipelineJob): Job {
  const inputs = Object.fromEntries(Object.keys(job.inputs).map((name) => [name, new InputBuilder(name)]));
  let built: Node | undefined;
  const lastRows = (params: Call<Params>["params"]) => {
    built ??= nodeOf("pipeline must return", pipeline(inputs as unknown as Record<string, PipelineInput>, params));
    return built;
  };
  const outputOf = (call: Call<Params>) => (typeof job.output === "function" ? job.output(call) : job.output) as Output;
  return {
    ...job,
    [COMPILED]: { hasJoin: (params) => [...nodesUpTo(lastRows(params))].some(({ kind }) => kind === "join") },
    steps(call) {
      const rows = lastRows(call.params);
      const { columns = {} } = outputOf(call) ?? {};
      const names = Array.isArray(columns) ? columns.map(([name]) => name) : Object.keys(columns);
      const { origin, schema, mayLack, isOrdered } = rows;
      const result: Node = {
        kind: "result",
        label: "output.columns",
        parents: [rows],
        names,
        earlierCalls: [],
        origin,
        schema,
        mayLack,
        isOrdered,
      };
      return stepsOfGraph(new StepGraph(new Placement(result, call.inputs)), Object.keys(job.inputs));
    },
    output(call) {
      const output = outputOf(call);
      if (output?.sortFields) throw new Misuse("A pipeline's output has no sortFields. End the pipeline with sortBy.");
      return { ...output, sortFields: lastRows(call.params).isOrdered ? 1 : 0 };
    },
  };
}

function stepsOfGraph(graph: StepGraph, inputs: string[]): Step[] {
  const names = stepNames(graph, inputs);
  const nameOf = (from: StepSource["from"]) => (typeof from === "string" ? from : (names.get(from) as string));
  return graph.steps.map((step: PipelineStep): Step => {
    const sides = new Map(graph.sidesOf(step));
    const sideFile = (from: StepSource["from"]): SideFile =>
      typeof from === "string" ? { input: from } : { step: nameOf(from) };
    const pathsIn = (files: Record<string, string[]>) => (join: Node) =>
      files[nameOf(sides.get(join) as StepSource["from"])];
    const reducer = graph.reducerOf(step);
    const shuffle = reducer && shuffleOf(step.node, graph.placement);

    const mapper = ({ tag, flow }: StepSource): Stage | undefined => {
      if (flow === undefined && tag === undefined && shuffle?.seed === undefined) return undefined;
      return ({ files }) => {
        shuffle?.seed?.(new Outlet(undefined, () => {}));
        if (flow !== undefined) return new FlowRunner(graph, flow).run(pathsIn(files), tag);
        const { output } = currentTask();
        return mapTagged(tag, (line) => output.write(line));
      };
    };
    return {
      name: nameOf(step),
      map: graph.sourcesOf(step).map((source) => ({ from: nameOf(source.from), map: mapper(source) })),
      files: Object.fromEntries([...sides.values()].map((from) => [nameOf(from), sideFile(from)])),
      ...(reducer && { reduce: ({ files }) => new FlowRunner(graph, reducer).run(pathsIn(files)) }),
      ...(shuffle && (shuffle.keyFields === 0 ? { reducers: 1 } : { partitionBy: shuffle.keyFields })),
    };
  });
}
