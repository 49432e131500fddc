import { expectOneArgument, wrongValue } from "../values/misuse.ts";

const EXAMPLE = "Write it as new Top(10, (a, b) => b.count - a.count || compareText(a.name, b.name)).";

/** The first `size` items in an order, out of any number. Holds twice `size` at most. */
export class Top<T> {
  private readonly items: T[] = [];
  private last: T | undefined;

  /** `compare` must break every tie, or the result depends on the order of arrival. */
  constructor(
    private readonly size: number,
    private readonly compare: (a: T, b: T) => number,
  ) {
    if (!(size >= 0) || size === null) throw wrongValue("Top takes a size", size, EXAMPLE);
    if (typeof compare !== "function")
      throw wrongValue("Top takes a function that compares two items", compare, EXAMPLE);
  }

  add(item: T, ...extra: []): void {
    expectOneArgument("add", extra, "Add one object that holds them all.");
    if (this.items.length === 1) this.checkOrder(this.items[0], item);
    if (this.last !== undefined && this.compare(item, this.last) >= 0) return;
    if (this.items.push(item) >= 2 * this.size) this.last = this.sorted().at(-1);
  }

  sorted(): readonly T[] {
    this.items.sort(this.compare).splice(this.size);
    return this.items;
  }

  /** `sort` takes a boolean, or the result of a function of one item, without a word, and gives a wrong order. */
  private checkOrder(a: T, b: T): void {
    const order = this.compare(a, b);
    if (typeof order !== "number" || Number.isNaN(order) || this.compare.length === 1)
      throw wrongValue("Top's function must take two items, and give a number whose sign orders them", order, EXAMPLE);
  }
}
