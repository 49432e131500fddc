import { type Call, DECLARED, type DeclaredType, type Input, type Job, type Output } from "../job/definition.ts";
import type { Params, ValuesOf } from "../job/params.ts";
import { isPlainObject, wrongValue } from "../values/misuse.ts";
import type { Dataset, Names, PipelineInput } from "./graph/types.ts";

interface PipelineOutput<N extends string> extends Pick<Output, "whenEmpty" | "advice"> {
  /** Picked from the last rows by name. */
  columns: { [Name in N]?: DeclaredType } | readonly (readonly [N, DeclaredType])[];
}

/** A job that is written as a chain of operators. I names its inputs, and R is the type of its last rows. */
export interface PipelineJob<P extends Params = Params, I extends string = string, R = Record<string, unknown>>
  extends Omit<Job<P>, "inputs" | "steps" | "output"> {
  /** Each becomes a flag that takes files. An optional one that is not given has no rows. */
  inputs: Record<I, Input<P>>;
  /** Builds the result from the inputs. Every task calls it again, so it must give the same operators each time. */
  pipeline(inputs: Record<I, PipelineInput>, params: ValuesOf<P>): Dataset<R>;
  /** The result's columns. */
  output: PipelineOutput<Names<R>> | ((call: Call<P>) => PipelineOutput<Names<R>>);
}

/** Declares a job as a pipeline of operators. A job file exports it as its default. */
export function job<I extends string, R, P extends Params = Record<never, never>>(
  definition: PipelineJob<P, I, R>,
): PipelineJob<P>;
/** Declares a job as steps of mappers and reducers. A job file exports it as its default. */
export function job<P extends Params = Record<never, never>>(definition: Job<P>): Job<P>;
export function job(definition: unknown): unknown {
  if (!isPlainObject(definition))
    throw wrongValue("job takes one object: { about, inputs, pipeline or steps, output }", definition);
  return Object.defineProperty(definition, DECLARED, { value: new Error(), configurable: true });
}
