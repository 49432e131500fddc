// A packed table lies in one block of memory, which is also that of the kernels that seek keys in it.

import { avoidsWebAssembly } from "../protocol/environment.ts";
import { entered, isOn } from "../tuning/fast-paths.ts";
import seekBinary from "./seek.wasm.ts";

/** Arguments that name arrays are byte addresses. `mask` has the bits of a slot's offset in bytes. `count` is not 0. */
interface Kernels {
  hash(bounds: number, count: number, keys: number, hashes: number): void;
  touch(hashes: number, count: number, slots: number, mask: number, places: number, span: number): void;
  /** Writes each key's first cell, or 0 if the table lacks it. Returns how many it lacks. */
  seek(
    bounds: number,
    count: number,
    keys: number,
    hashes: number,
    slots: number,
    mask: number,
    places: number,
  ): number;
}

/** How many keys are sought at a time. Their slots and entries must stay in the cache from one kernel to the next. */
export const SOUGHT_KEYS = 256;
/** Keys that are longer together are sought one by one. */
const KEYS_BYTES = 256 * 1024;

let compiled: WebAssembly.Module | undefined;

function withKernels(bytes: number): { buffer: ArrayBuffer; kernels?: Kernels } {
  try {
    compiled ??= new WebAssembly.Module(seekBinary);
    const pages = Math.ceil(bytes / 65536);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { buffer: memory.buffer, kernels: exports as unknown as Kernels };
  } catch {
    return { buffer: new ArrayBuffer(bytes) };
  }
}

/** The entries come first, then the slots, and then the keys that are being sought. Pages that are never touched cost no memory. */
export class TableMemory {
  readonly buffer: ArrayBuffer;
  /** Room for the slots, which use its beginning. */
  readonly slots: Int32Array;
  private readonly kernels: Kernels | undefined;
  private readonly bounds: Int32Array;
  private readonly places: Int32Array;
  private readonly hashesAt: number;
  private readonly keys: Uint8Array;

  /** `entryBytes` is a multiple of 16. */
  constructor(readonly entryBytes: number) {
    const boundsAt = 1.5 * entryBytes + 8;
    const bytes = boundsAt + 16 * SOUGHT_KEYS + KEYS_BYTES + 16;
    const isSimd = isOn("simdSeek") && !avoidsWebAssembly;
    ({ buffer: this.buffer, kernels: this.kernels } = isSimd ? withKernels(bytes) : { buffer: new ArrayBuffer(bytes) });
    this.slots = new Int32Array(this.buffer, entryBytes, entryBytes / 8);
    this.bounds = new Int32Array(this.buffer, boundsAt, 2 * SOUGHT_KEYS);
    this.places = new Int32Array(this.buffer, boundsAt + 8 * SOUGHT_KEYS, SOUGHT_KEYS);
    this.hashesAt = boundsAt + 12 * SOUGHT_KEYS;
    this.keys = new Uint8Array(this.buffer, boundsAt + 16 * SOUGHT_KEYS, KEYS_BYTES);
  }

  /**
   * Fills `places` with the first cell of each key that `bounds` marks in `bytes`, and with 0 for one that it leaves to the
   * caller. Returns how many it leaves. With a `span`, entries of that many bytes are first brought into the cache.
   */
  seek(bytes: Buffer, bounds: Int32Array, slotWords: number, span: number, places: Int32Array): number {
    const { kernels, hashesAt } = this;
    const count = places.length;
    const [start, end] = [bounds[0], bounds[2 * count - 1]];
    if (kernels === undefined || end - start > KEYS_BYTES) return places.fill(0).length;
    entered("simdSeek");
    this.keys.set(bytes.subarray(start, end));
    this.bounds.set(bounds);
    const [boundsAt, keysAt, placesAt] = [this.bounds.byteOffset, this.keys.byteOffset - start, this.places.byteOffset];
    const mask = 4 * slotWords - 8;
    kernels.hash(boundsAt, count, keysAt, hashesAt);
    if (span > 0) kernels.touch(hashesAt, count, this.entryBytes, mask, placesAt, span - 1);
    const left = kernels.seek(boundsAt, count, keysAt, hashesAt, this.entryBytes, mask, placesAt);
    places.set(this.places.subarray(0, count));
    return left;
  }
}

const FACTORS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f];

/** As the kernel has it: four lanes, each of every fourth word. The key's last word is filled up with zeros. */
export function hashOfKey(view: DataView, start: number, length: number): number {
  let hash = length;
  for (let lane = 0; lane < 4; lane++) {
    let sum = 0;
    for (let at = 4 * lane; at - 4 * lane < length; at += 16) {
      sum = Math.imul(sum ^ (at < length ? view.getInt32(start + at, true) : 0), FACTORS[lane]);
      sum ^= sum >>> 15;
    }
    hash = (hash + sum) | 0;
  }
  return Math.imul(hash, FACTORS[0]);
}
