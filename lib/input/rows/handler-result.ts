// What a job's handler returns: a promise to wait for, or a value that is ignored.

let returned: unknown;

/** Takes what a handler returned. Gives a promise if there is something to wait for. */
export function waitFor(result: unknown): Promise<unknown> | undefined {
  if (result === undefined) return undefined;
  if (typeof (result as PromiseLike<unknown> | null)?.then === "function") return Promise.resolve(result);
  returned = result;
  return undefined;
}

/** Takes what an async handler's promise gave. */
export function noteReturned(value: unknown): void {
  if (value !== undefined) returned = value;
}

/** The last value that a handler returned. A job that means it as its output has made a mistake. */
export function lastReturned(): unknown {
  return returned;
}

/** A job's function that takes each row. */
export type Handler<R> = (row: R) => unknown;
