// `run` does not check a job's types, so the library checks what it is given.

import { JobError } from "./errors.ts";
import { printable } from "./printable.ts";

/** A job's code used the API wrongly. It is shown with the lines of that code which led to it. */
export class Misuse extends JobError {
  readonly showsStack = true;

  /** For a mistake that shows only later, `origin` was made during the call that is to blame. */
  constructor(message: string, origin?: Error) {
    super(message);
    if (origin !== undefined) this.stack = origin.stack;
  }
}

/** Goes by shape, because a job's file is loaded with another copy of this class than the runner's. */
export function isMisuse(error: unknown): error is Misuse {
  return error instanceof Error && "showsStack" in error;
}

export function isAccumulator(value: unknown): boolean {
  const { save, merge } = Object(value);
  return typeof save === "function" && typeof merge === "function";
}

/** A value as a message names it: `the text "7"`, `a list of 2`, `an accumulator`. */
export function describe(value: unknown): string {
  if (value === null || value === undefined || typeof value === "boolean") return String(value);
  if (typeof value === "string") return `the text "${printable(value, 40)}"`;
  if (typeof value === "number") return Number.isFinite(value) ? `the number ${value}` : String(value);
  if (typeof value === "function") return `the function ${value.name}`.trim();
  if (typeof value !== "object") return `a ${typeof value}`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isAccumulator(value)) return "an accumulator";
  const kind = value.constructor?.name.replace(/^_/, "") ?? "Object";
  return kind === "Object" ? `an object { ${printable(Object.keys(value).join(", "), 60)} }` : `a ${kind}`;
}

/** The error for a value of the wrong kind. `wanted` is a clause such as "print takes text and numbers". */
export function wrongValue(wanted: string, value: unknown, remedy = ""): Misuse {
  return new Misuse(`${wanted}, but got ${describe(value)}. ${remedyFor(value) ?? remedy}`.trim());
}

function remedyFor(value: unknown): string | undefined {
  if (value instanceof Promise) return "Is an await missing?";
  if (value instanceof Date) return "Use its getTime() or its toISOString().";
  return isAccumulator(value) ? "Did you mean its .value?" : undefined;
}

/** Whether an object says how it reads as text, as a URL or a decimal library's number does. */
export function hasOwnText(value: object): boolean {
  const isSpecial = value instanceof Date || isAccumulator(value) || typeof value.toString !== "function";
  return !isSpecial && value.toString !== Object.prototype.toString;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Refuses a second argument. A third that is a collection shows a call by `forEach` or `map`, which is fine. */
export function expectOneArgument(name: string, extra: readonly unknown[], remedy: string): void {
  if (extra.length > 0 && (extra.length !== 2 || typeof extra[1] !== "object"))
    throw new Misuse(`${name} takes one value, but got ${extra.length + 1}. ${remedy}`);
}
