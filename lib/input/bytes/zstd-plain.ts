import decoders from "./decoders.packed.ts";
import { Xxh64 } from "./xxh64.ts";
import { windowTooLarge, type ZstdDecoder } from "./zstd-reference.ts";

/** fzstd moves its whole window for each block, and misreads long distances. Levels up to 19 need no more than this. */
const MOST_WINDOW = 8 * 1024 * 1024;

/** Asks for so many bytes, or gives some that are unpacked. */
type Step = number | Uint8Array;

/**
 * For a task that must do without WebAssembly. fzstd decodes the blocks. It checks neither a frame's window nor its
 * checksum, so the frames are walked here, as RFC 8878 lays them out.
 */
export class PlainZstd implements ZstdDecoder {
  private held = Buffer.alloc(0);
  private isInFrame = false;
  private readonly walk = this.frames();
  private step = this.walk.next().value;

  get isWhole(): boolean {
    return !this.isInFrame && /^\n?$/.test(this.held.toString("latin1"));
  }

  *push(packed: Uint8Array): Generator<Uint8Array> {
    this.held = Buffer.concat([this.held, packed]);
    while (typeof this.step !== "number" || this.step <= this.held.length) {
      const count = typeof this.step === "number" ? this.step : 0;
      if (typeof this.step !== "number") yield this.step;
      const taken = this.held.subarray(0, count);
      this.held = this.held.subarray(count);
      this.step = this.walk.next(taken).value;
    }
  }

  private *frames(): Generator<Step, never, Buffer> {
    for (;;) {
      this.isInFrame = false;
      const magic = yield 4;
      this.isInFrame = true;
      if (magic.readUInt32LE() === 0xfd2fb528) yield* this.frame(magic);
      else if (magic.readUInt32LE() >>> 4 === 0x184d2a5) yield (yield 4).readUInt32LE();
      else throw new Error("no zstd frame");
    }
  }

  private *frame(magic: Buffer): Generator<Step, void, Buffer> {
    const [flags] = yield 1;
    const isOneSegment = (flags & 32) !== 0;
    const sizeBytes = [Number(isOneSegment), 2, 4, 8][flags >> 6];
    const header = yield Number(!isOneSegment) + [0, 1, 2, 4][flags & 3] + sizeBytes;
    const window = isOneSegment
      ? header.readUIntLE(header.length - sizeBytes, Math.min(sizeBytes, 6))
      : 2 ** (10 + (header[0] >> 3)) * (1 + (header[0] & 7) / 8);
    if (window > MOST_WINDOW) throw windowTooLarge("the 8 MB that can be read without WebAssembly");
    const [blocks, hash] = [[] as Uint8Array[], new Xxh64()];
    const decoder = new (decoders().Decompress)((block) => blocks.push(block));
    // The checksum's flag is cleared, since the checksum is not passed on.
    let opening = [magic, Buffer.of(flags & ~4), header];
    for (let isLast = false; !isLast; opening = []) {
      const head = yield 3;
      isLast = (head[0] & 1) === 1;
      const isOneByteRepeated = (head[0] & 6) === 2;
      decoder.push(Buffer.concat([...opening, head, yield isOneByteRepeated ? 1 : head.readUIntLE(0, 3) >> 3]), isLast);
      for (const block of blocks.splice(0)) {
        if (flags & 4) hash.add(block);
        yield block;
      }
    }
    if (flags & 4 && (yield 4).readUInt32LE() !== Number(hash.digest() & 0xffffffffn))
      throw new Error("a wrong checksum");
  }
}
