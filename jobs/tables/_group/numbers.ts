import { field } from "../../../lib/index.ts";
import { BlockFile } from "../../join/_block-file.ts";

/** This many numbers are kept in memory. */
const BLOCK = 2 ** 21;

/** Any number of doubles, of which the one of any rank can be found. Beyond a block they go to a temporary file. */
export class Numbers {
  count = 0;
  private held: number[] = [];
  private file: BlockFile | undefined;

  constructor(private readonly block = BLOCK) {}

  push(value: number): void {
    this.count++;
    // −0 is 0, whose bits sort elsewhere.
    if (this.held.push(value + 0) < this.block) return;
    this.file ??= new BlockFile();
    this.file.add(new Uint8Array(Float64Array.from(this.held).buffer));
    this.held = [];
  }

  /** With spaces between. */
  saved(): string {
    const texts: string[] = [];
    this.eachBlock((block) => texts.push(field.numbers.write(Array.isArray(block) ? block : [...block])));
    return texts.join(" ").trim();
  }

  pushSaved(text: string): void {
    for (const value of field.numbers.read(text)) this.push(value);
  }

  eachBlock(take: (block: ArrayLike<number> & Iterable<number>) => void): void {
    this.file?.eachBlock((bytes) => take(new Float64Array(bytes.buffer, 0, bytes.length / 8)));
    take(this.held);
  }

  /** The number that has `rank` others before it. */
  at(rank: number): number {
    return this.file === undefined ? quickselect(this.held, rank) : this.search(rank);
  }

  close(): void {
    this.file?.close();
  }

  /** Four passes, each of which counts the numbers by 16 more of their bits, and so settles those of the one sought. */
  private search(rank: number): number {
    const bits = new DataView(new ArrayBuffer(8));
    const found: number[] = [];
    let left = rank;
    while (found.length < 4) {
      const counts = new Float64Array(2 ** 16);
      this.eachBlock((block) => {
        for (let i = 0; i < block.length; i++) {
          // With the sign bit set, or for a negative number all bits flipped, doubles sort as their bits do.
          bits.setFloat64(0, block[i]);
          const flip = block[i] < 0 ? 0xffff : 0;
          let word = bits.getUint16(0) ^ (flip | 0x8000);
          let known = 0;
          while (known < found.length && word === found[known]) word = bits.getUint16(2 * ++known) ^ flip;
          if (known === found.length) counts[word]++;
        }
      });
      let word = 0;
      while (left >= counts[word]) left -= counts[word++];
      found.push(word);
    }
    const flip = found[0] < 0x8000 ? 0xffff : 0;
    for (const [i, word] of found.entries()) bits.setUint16(2 * i, word ^ (i === 0 ? flip | 0x8000 : flip));
    return bits.getFloat64(0);
  }
}

/** Reorders the values. Its pivots are random, so that no order of them is slow. */
function quickselect(values: number[], rank: number): number {
  for (let low = 0, high = values.length; ; ) {
    const pivot = values[low + Math.floor(Math.random() * (high - low))];
    const below = moveToFront(values, low, high, pivot, false);
    if (rank < below) high = below;
    else low = moveToFront(values, below, high, pivot, true);
    if (rank < low) return pivot;
  }
}

/** Moves the values that are below the pivot, or else those equal to it, with no branch to predict. Returns where they end. */
function moveToFront(values: number[], low: number, high: number, pivot: number, takesEqual: boolean): number {
  let end = low;
  for (let i = low; i < high; i++) {
    const value = values[i];
    values[i] = values[end];
    values[end] = value;
    end += +(takesEqual ? value === pivot : value < pivot);
  }
  return end;
}
