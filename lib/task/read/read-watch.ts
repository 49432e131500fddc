// Mistakes in how a stage reads, which would otherwise end in a wrong or an empty result and exit code 0. What can be
// seen when a read begins is refused then. The rest is judged when the task ends, and costs a row nothing.

import { types } from "node:util";
import { isObject } from "../../input/json/objects.ts";
import { lastReturned } from "../../input/rows/handler-result.ts";
import { JobError } from "../../values/errors.ts";
import { describe, Misuse, wrongValue } from "../../values/misuse.ts";
import { warnOnce } from "../../values/warnings.ts";

/** `parameters` name the arguments that the handler is given. */
export function expectHandler(call: string, handler: unknown, parameters: string[]): void {
  const shape = `(${parameters.join(", ")}) => { … }`;
  if (typeof handler !== "function") throw wrongValue(`${call} takes a handler, ${shape}`, handler);
  if (types.isGeneratorFunction(handler))
    throw new Misuse(
      `${call} would never run a generator. Use a plain function, and call print or an emitter in place of yield.`,
    );
  if (handler.length > parameters.length)
    throw new Misuse(
      `The handler of ${call} is ${shape}, but this one takes ${handler.length} arguments. No index is given, since a task sees only its own split.`,
    );
}

/** `await` skips `then` only for a native promise, so a subclass learns whether anything waits for it. */
class WatchedPromise extends Promise<void> {
  isAwaited = false;

  static override get [Symbol.species]() {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise.
  override then<A = void, B = never>(
    onValue?: ((value: undefined) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(onValue && (() => onValue(undefined)), onError);
  }
}

interface Read {
  call: string;
  origin: Error;
  promise: WatchedPromise;
  /** The code after the call went on to emit, or to read, before this had read a row. */
  wasOvertaken: boolean;
  hasEmitted: boolean;
  isOver: boolean;
}

export class ReadWatch {
  /** The stage has asked the library for its input. */
  hasInput = false;
  private usedStdin = false;
  private readonly reads: Read[] = [];

  /** `activity` grows whenever the stage prints, emits or counts. */
  constructor(private readonly activity: () => number) {}

  /** Starts a read. `isDone` tells whether it needed no waiting at all, as a reducer with a plain handler does not. */
  watch(call: string, start: () => Promise<void>, isDone = () => false): Promise<void> {
    for (const earlier of this.reads) earlier.wasOvertaken ||= !earlier.isOver;
    const origin = new Error();
    const running = start();
    const before = this.activity();
    const promise = new WatchedPromise((resolve, reject) => running.then(resolve, reject));
    const read: Read = { call, origin, promise, wasOvertaken: false, hasEmitted: false, isOver: isDone() };
    if (read.isOver) promise.isAwaited = true;
    // Of the reads that were awaited only the last is kept, since a handler may make one for each row.
    if (this.reads.at(-1)?.promise.isAwaited) this.reads.pop();
    this.reads.push(read);
    queueMicrotask(() => {
      read.wasOvertaken ||= this.activity() !== before;
    });
    running.then(
      () => Object.assign(read, { isOver: true, hasEmitted: this.activity() !== before }),
      () => {},
    );
    return promise;
  }

  /** A second pass would see all rows where the task opens files, and none on Hadoop or in a pipe. */
  useStdin(): void {
    if (this.usedStdin)
      throw new Misuse("The input is a stream here, and can be read only once. Do all in one pass, or add a step.");
    this.usedStdin = true;
  }

  /** `lacksInput` says whether a stage that never asked for its input has lost rows by that. */
  judge(lacksInput: () => boolean): void {
    for (const { call, origin, promise, wasOvertaken, hasEmitted } of this.reads) {
      if (promise.isAwaited) continue;
      // If only the handler emitted, nothing depended on the read having ended, so the answer is most likely right.
      if (wasOvertaken || !hasEmitted)
        throw new Misuse(
          `${call} was not awaited, so the code after it ran before it had read a row. Put await before it.`,
          origin,
        );
      warnOnce("no-await", origin);
    }
    const returned = lastReturned();
    if (this.activity() === 0 && looksLikeRows(returned))
      throw new Misuse(
        `The handler returned ${describe(returned)}, and the stage emitted nothing. What a handler returns is ignored: call print or an emitter.`,
        this.reads.at(-1)?.origin,
      );
    if (!this.hasInput && lacksInput())
      throw new JobError(
        "The stage never read its input. A mapper gets it from mapLines or mapRows, and not from process.stdin; a reducer gets it from reduce.",
      );
  }
}

/** An arrow function often returns something by chance, such as the Map that it has added to, or a count. */
function looksLikeRows(value: unknown): boolean {
  return Array.isArray(value) || typeof value === "string" || isObject(value) || types.isGeneratorObject(value);
}
