/** Keeps every n-th item of a stream of unknown length, doubling n so as to hold `most` at most. */
export class Thinned<T> {
  items: T[] = [];
  seen = 0;
  private stride = 1;

  constructor(private readonly most: number) {}

  add(item: T): void {
    if (this.seen++ % this.stride !== 0 || this.items.push(item) <= this.most) return;
    this.items = this.items.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }
}
