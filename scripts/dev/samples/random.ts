const ID_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/** Seeded, so that the samples and the benchmark's data are the same on every machine. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to 1: a counter, scrambled by two rounds of multiply and shift. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Low numbers come up far more often, as popular things do. */
  skewed(count: number, power = 2): number {
    return Math.floor(this.next() ** power * count);
  }

  /** Roughly normal, with mean 0 and deviation 1. */
  bell(): number {
    return (this.next() + this.next() + this.next() - 1.5) * 2;
  }

  pick<T>(items: readonly T[], power = 1): T {
    return items[this.skewed(items.length, power)];
  }

  /** 22 characters, as Yelp's ids have. */
  id(): string {
    return Array.from({ length: 22 }, () => ID_LETTERS[this.below(64)]).join("");
  }
}
