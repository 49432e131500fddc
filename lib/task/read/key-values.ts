import type { Pause } from "../../input/rows/totals-hooks.ts";
import { Misuse } from "../../values/misuse.ts";
import type { ReducerInput } from "./reducer-input.ts";

/** One key's values, streamed to a reducer's handler. */
export class KeyValues<V> implements Iterable<V>, AsyncIterable<V> {
  private isFirst = true;
  private isOver = false;

  constructor(
    private readonly input: ReducerInput<unknown, V>,
    private readonly pause: Pause,
  ) {}

  [Symbol.iterator](): Iterator<V> {
    if (this.isOver) throw new Misuse("A key's values are streamed, and can be read only once. Keep what you need.");
    return this;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<V> {
    const values = this[Symbol.iterator]();
    return {
      next: () => Promise.resolve(values.next()),
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  next(): IteratorResult<V> {
    const { input, pause } = this;
    // One key may have millions of values, so totals that the handler emits must be able to flush between two.
    if (pause.due) pause.run();
    this.isOver ||= !this.isFirst && !input.continuesKey;
    this.isFirst = false;
    let value: V | undefined;
    if (!this.isOver) {
      value = input.readValue();
      input.advance();
    }
    return { done: this.isOver, value } as IteratorResult<V>;
  }

  /** Passes over the values that were not taken. */
  close(): void {
    const { input } = this;
    if (this.isFirst) input.advance();
    while (!this.isOver && input.continuesKey) input.advance();
    this.isFirst = false;
    this.isOver = true;
  }

  static {
    refuseListMembers(KeyValues.prototype, "A key's values", "value");
  }
}

/** On a stream, `length` would be undefined, and print as an empty cell. So each member of a list is made an error. */
export function refuseListMembers(prototype: object, what: string, item: string): void {
  const members = Object.getOwnPropertyNames(Array.prototype).filter((name) => !(name in {}));
  for (const name of [...members, "size", "count", "0"]) {
    const get = () => {
      throw new Misuse(
        `${what} are streamed, and have no ${name === "0" ? "[0]" : name}. Take them with for (const ${item} of ${item}s), or as a list with [...${item}s].`,
      );
    };
    Object.defineProperty(prototype, name, { get });
  }
}
